"""The workbook and the printed report."""
