import pytest

# What `make test` leaves to `make test-slow`. These start first, in this order, so that no core waits at the end.
SLOW = (
    "tests/reports/test_formulas.py",
    "tests/web/test_every_starter.py",
    "tests/web/test_stored.py",
    "tests/browser/",
    "tests/engine/readers/test_robustness.py::test_limits",
    "tests/engine/test_optimiser.py",
    "tests/languages/test_unmarked.py",
    "tests/languages/test_workbooks.py",
    "tests/web/test_damage.py",
    "tests/web/test_extremes.py",
    "tests/web/test_recipe.py",
)
# What leans most on the database or on a library.
PORTABILITY = (
    *(f"tests/engine/test_{name}.py" for name in (
        "compiled_cache", "gensets", "hourly", "lowest_bill", "messages", "money", "numbers", "published", "risk",
        "study", "summer_time",
    )),
    *(f"tests/web/test_{name}.py" for name in (
        "access", "background", "commands", "docs", "editing", "firm_members", "following", "hosting", "lanes",
        "languages", "library", "links", "locking", "lookup", "programme", "projects", "restoring", "study_upload",
        "team", "upgrades", "visitors",
    )),
    "tests/engine/readers/test_real_files.py",
    "tests/engine/readers/test_workbooks_and_text.py",
    "tests/reports/test_returning.py",
    "tests/reports/test_word.py",
    "tests/summary/test_firm.py",
)  # fmt: skip


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail any test that would be skipped")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome, report.longrepr = "failed", f"Skipped where nothing may be: {report.longrepr}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.nodeid.startswith(SLOW):
            item.add_marker(pytest.mark.slow)
        if item.nodeid.startswith(PORTABILITY):
            item.add_marker(pytest.mark.portability)
    yield  # to pytest's choice by marker, and to pytest-django's own order
    items.sort(key=_turn)


def _turn(item):
    return next((turn for turn, start in enumerate(SLOW) if item.nodeid.startswith(start)), len(SLOW))
