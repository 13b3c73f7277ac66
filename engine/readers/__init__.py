"""Files and numbers as people really save and type them."""
