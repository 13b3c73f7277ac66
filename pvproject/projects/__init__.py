"""Saved studies, their revisions, and who may open them."""
