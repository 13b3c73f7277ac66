"""Tariffs from the US Utility Rate Database (URDB), and a year of hourly prices."""
