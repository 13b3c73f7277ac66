"""What the plant must serve: each source of a load, as months and as hours."""
