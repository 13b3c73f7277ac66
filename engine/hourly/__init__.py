"""The same systems, hour by hour."""
