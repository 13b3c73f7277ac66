"""Where the shipped data is."""

from pathlib import Path

_HERE = Path(__file__).resolve().parent
# A wheel carries the fixtures inside the package; a checkout has them beside it.
FIXTURES = _HERE / "fixtures" if (_HERE / "fixtures").is_dir() else _HERE.parent / "fixtures"
# The application has a file for each language into which it is translated, and a study may name any of them.
CATALOGUES = _HERE.parent / "pvproject" / "languages"
ENGLISH = "en"
LANGUAGES = (ENGLISH, *sorted(path.stem for path in CATALOGUES.glob("*.po")))
