"""What all worksheets share: rows, cells, charts and the edit view."""
