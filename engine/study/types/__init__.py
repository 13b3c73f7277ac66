"""What sections are built from: the types of inputs, their marks, and what can be said of each key."""
