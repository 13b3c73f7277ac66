"""Questions that take many runs of a study, and so are answered only when asked."""
