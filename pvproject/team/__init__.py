"""Working together: accounts, sharing, history and alternatives."""
