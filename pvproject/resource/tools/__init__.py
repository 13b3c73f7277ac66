"""What fills the sheet in without typing: look-ups, imports and their previews."""
