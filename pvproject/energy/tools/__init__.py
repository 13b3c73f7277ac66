"""What the sheet works out only when asked: searches, a year's hours and a second opinion."""
