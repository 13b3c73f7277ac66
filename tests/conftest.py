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
# The quick tests that lean on the database or on a library.
PORTABILITY = (
    "tests/web/",
    "tests/languages/",
    *(f"tests/engine/test_{name}.py" for name in (
        "compiled_cache", "dynamic_tariff", "gensets", "hourly", "lowest_bill", "messages", "money", "numbers",
        "published", "rare_paths", "risk", "standby", "study", "summer_time", "tariff", "threads", "water", "world",
    )),
    *(f"tests/engine/readers/test_{name}.py" for name in (
        "climate", "loads", "odd_files", "price_files", "real_files", "tariffs", "workbooks_and_text",
    )),
    *(f"tests/reports/test_{name}.py" for name in ("handover", "returning", "word")),
    *(f"tests/summary/test_{name}.py" for name in ("firm", "pages")),
)  # fmt: skip
# Not among those: many cases of rules that lean on neither. Other tests take a paste or an edit to the database.
OWN_RULES = tuple(f"tests/web/test_{name}.py" for name in ("following_samples", "real_pastes", "typed_figures"))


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
        elif item.nodeid.startswith(PORTABILITY) and not item.nodeid.startswith(OWN_RULES):
            item.add_marker(pytest.mark.portability)
    yield  # to pytest's choice by marker, and to pytest-django's own order
    items.sort(key=_turn)


def _turn(item):
    return next((turn for turn, start in enumerate(SLOW) if item.nodeid.startswith(start)), len(SLOW))
