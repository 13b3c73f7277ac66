"""The Energy Model sheet."""
