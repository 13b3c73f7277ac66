"""Long work, done by workers through Django's Tasks: `asking` hands it over, and `turns` does it."""
