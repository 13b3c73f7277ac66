"""Scripts that build the tables in fixtures/."""
