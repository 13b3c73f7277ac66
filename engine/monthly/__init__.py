"""The textbook method: one mean day stands for each month."""
