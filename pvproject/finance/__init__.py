"""The Cost Analysis and Financial Summary sheets."""
