"""The translations: one .po file for each language, read as it stands. docs/languages.md says how to add one."""

# The contexts of words that are looked up by their value, and not where they are written.
STORED, STEP, UNIT = "stored", "step", "unit"


def stored(words: str) -> str:
    """Marks words of ours that a project keeps, such as a row's name. They are kept in English."""
    return words
