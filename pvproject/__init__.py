"""The web application and the commands. Nothing in this package is public API."""

import gc

# By default Python looks for garbage after every 700 new objects, which took a fifth of a start or of a workbook.
gc.set_threshold(50_000)
