"""Loans and tax, for whichever party pays for the project."""
