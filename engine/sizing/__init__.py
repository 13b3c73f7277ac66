"""Choosing sizes."""
