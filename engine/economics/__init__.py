"""Money and emissions. Each function takes one case, or columns of many cases at once."""
