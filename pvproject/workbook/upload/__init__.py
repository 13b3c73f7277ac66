"""Reading a workbook back, and bringing what was changed in it into a project."""
