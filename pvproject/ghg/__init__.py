"""The GHG Analysis sheet."""
