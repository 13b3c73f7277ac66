"""Damaged and oversized files raise ReadError and nothing else."""

import contextlib
import gzip
import random
import re
import struct
import tracemalloc

import pytest

from engine import read_climate
from engine.messages import Message
from engine.readers import limits, read_array_output
from engine.readers.files.archives import checked_zip
from engine.readers.loads.reader import read_loads
from engine.readers.numbers import ReadError
from engine.study.sections.system import Load
from tests.engine.readers import samples as s
from tests.engine.readers.files.array_outputs import FILES as OUTPUTS
from tests.engine.readers.files.bills_and_days import BILLS, DAYS
from tests.engine.readers.files.climate_tables import TABLES
from tests.engine.readers.files.loads import LISTS, SERIES
from tests.engine.readers.files.meters import METERS
from tests.engine.readers.files.weather_tables import TABLES as WEATHER
from tests.engine.readers.messages import refused

JUNK = [
    b"",
    b"-999",
    b"1e308",
    b"nan",
    b"0",
    b"13",
    b"9" * 30,
    b'"',
    b",",
    b";",
    b"\n",
    b"\0",
    b"\xff",
    b"[]",
    b"{}",
    b"null",
    "²".encode(),
    "٣".encode(),
]


def mutated(data, rng):
    for _ in range(rng.randint(1, 3)):
        # Headers decide the most, so they get half of the damage.
        at = rng.randrange(1 + min(len(data), rng.choice([400, len(data)])))
        head, tail, junk = data[:at], data[at:], rng.choice(JUNK)
        token = re.sub(rb"[\w.]+", junk, tail, count=1)
        data = head + rng.choice([b"", junk + tail, token, token, tail[rng.randint(1, 80) :], tail.partition(b"\n")[2]])
    return data


def survive(read, data, seed):
    rng = random.Random(seed)
    for _ in range(60 if len(data) < 20_000 else 3):
        with contextlib.suppress(ReadError):
            for row in getattr(read(mutated(data, rng)), "rows", []):
                Load.model_validate(row)


@pytest.mark.parametrize("name", [*s.CLIMATES, *TABLES])
def test_mutated_climates(name):
    survive(read_climate, TABLES.get(name) or s.CLIMATES[name](), name)


@pytest.mark.parametrize("name", [*LISTS, "bare", "counted", "offsets", "day_first"])
def test_mutated_loads(name):
    survive(read_loads, LISTS.get(name) or SERIES[name](), name)


@pytest.mark.parametrize("data", [*BILLS.values(), *DAYS.values()], ids=[*BILLS, *DAYS])
def test_mutated_bills_and_days(data):
    survive(read_loads, data, 1)


@pytest.mark.parametrize(
    ("read", "make"),
    [
        *((read_loads, METERS[name]) for name in ("nem12", "day_rows", "spain", "json")),
        *((read_climate, WEATHER[name]) for name in ("open_meteo", "solargis_tmy", "pvsyst_standard")),
        (read_array_output, OUTPUTS["pvwatts"][0]),
    ],
)
def test_mutated_series(read, make):
    survive(read, make(), 1)


def bomb():
    return s.zipped({"xl/workbook.xml": bytes(limits.MAX_UNPACKED_BYTES + 1)})


def lying_bomb():
    return bomb().replace(struct.pack("<I", limits.MAX_UNPACKED_BYTES + 1), struct.pack("<I", 10))


OVERSIZED = {
    "file": (lambda: bytes(limits.MAX_FILE_BYTES + 1), Message("file_too_large")),
    "workbook": (bomb, Message("archive_too_large")),
    "understated": (lying_bomb, Message("archive_false_size")),
    "gzip": (lambda: gzip.compress(bytes(10**7), 1) * 100, Message("archive_too_large")),
    "members": (
        lambda: s.zipped({str(at): "a" for at in range(limits.MAX_MEMBERS + 1)}),
        Message("archive_too_many_files", most=200),
    ),
    "nesting": (lambda: gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"a")))), Message("archive_nested")),
    "rows": (lambda: b"1\n" * (limits.MAX_TABLE_ROWS + 2), Message("table_too_large")),
    "columns": (lambda: b"a," * (limits.MAX_COLUMNS + 1), Message("table_too_large")),
    "one_wide_row": (lambda: b"a," * 900 + b"\nb,c" * 100_000, Message("table_too_large")),
}


@pytest.mark.parametrize("name", OVERSIZED)
def test_limits(name):
    make, reason = OVERSIZED[name]
    data = make()
    tracemalloc.start()
    try:
        for read in read_climate, read_loads:
            with refused(reason):
                read(data)
        assert tracemalloc.get_traced_memory()[1] < 2.5 * limits.MAX_FILE_BYTES
    finally:
        tracemalloc.stop()


def test_checked_zip():
    assert checked_zip(s.zipped({"a": "text"})).read("a") == b"text"
    with refused(Message("archive_damaged")):
        checked_zip(b"text")


def test_deep_json():
    with refused(Message("json_too_deep")):
        read_climate(b'{"a":' * 100_000)
