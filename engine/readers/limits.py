"""Limits on users' files, well above what they really bring."""

MAX_FILE_BYTES = 40_000_000
