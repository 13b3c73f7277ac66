"""What the columns of a table of bills can be."""

import re
from dataclasses import replace

from engine.messages import Message
from engine.readers.tables import electricity_words as words
from engine.readers.tables.cells import fold, has
from engine.readers.tables.columns import Column
from engine.readers.tables.electricity_words import READING
from engine.readers.tables.matcher import Role, named_roles, without
from engine.readers.tables.units import Unit

TIMES_OF_USE = ("on_peak", "shoulder", "off_peak")
_ENERGIES = {
    "kwh": Unit(Message("unit_each_bill", unit="kWh"), 1, ("kwh", "kwh/mo")),
    "mwh": Unit(Message("unit_each_bill", unit="MWh"), 1e3, ("mwh", "mwh/mo")),
    "wh": Unit(Message("unit_each_bill", unit="Wh"), 1e-3, ("wh", "wh/mo")),
    "kvah": Unit(Message("unit_each_bill", unit="kVAh"), 1),
    "kwh_d": Unit(Message("unit_a_day", unit="kWh"), 1, ("kwh/d",)),
}
_POWERS = {"kw": Unit("kW", 1), "mw": Unit("MW", 1e3), "w": Unit("W", 1e-3)}
_MONEY = (
    r"amount|\w*cost|bill\b|billed$|charges?\b|paid|montant|factur|fatur|importe|importo|valor|\w*betrag"
    r"|\w*kosten|bedrag|cout|custo|spesa|kwota|ttc|r$"
)
_PRICE = r"price|prix|pre[cz]|\w*preis|rate$|^tari\w+$|per\b|unit (?:cost|rate)"
_ELSEWHERE = rf"{words.EXPORTED}|{words.GENERATED}|{words.OWN_USE}|{words.REACTIVE}|{words.OTHER_SUPPLY}|[dg][hn]i\b"
_PER_DAY = r"daily|(?:per|a|par|por|pro) (?:day|d|jour|j|dia|tag)\b|diari"
_ANOTHER_YEAR = r"(?:last|prev\w*|prior) y|vorjahr|anterior|precedent"
_PREVIOUS = r"prev|prior|last|old\b|opening|start|from\b|anterior|precedent|ancien|alt(?:er)?\b|vorig"
_PEAK = r"peak|max|demand|pointe|puissance|potenc|potenz|\w*leistung|md\b"
_LIMIT = r"contra|notified|nmd|souscrit|sanction|capacity|impegnat|mean|average|avg"


def _is_energy(column: Column) -> bool:
    """Without a unit, “Energy charge” is money and “Peak demand” is power."""
    return bool(column.symbols) or not has(f"{_MONEY}|{_PRICE}|demand|max", column.words)


def _is_peak(column: Column) -> bool:
    return bool(column.symbols) or bool(re.fullmatch(r"(?:(?:peak|max\w*) )?demand|md", fold(column.heading)))


_ENERGY = Role(
    "load",
    Message("label_energy_used"),
    rf"{words.USED}|{words.IMPORTED}|\w*wh\b|energ|units|electricity|{words.PART}|{READING}",
    _ENERGIES,
    against=rf"{_ELSEWHERE}|\w*radia|days\b",
    prefer=(*map(without, (READING, rf"{_PER_DAY}|k?wh (?:day|d|j)\b", _ANOTHER_YEAR, "kvah")), words.WHOLE),
    known_by="unit",
    fits=_is_energy,
    is_required=True,
    adds=True,
    are_parts=words.are_parts,
    assume=lambda _: "kwh",
    unit_choice="unit",
)
_PEAK_KW = Role(
    "peak_kw",
    Message("label_peak_demand_kw"),
    _PEAK,
    _POWERS,
    against=f"{_LIMIT}|{_ELSEWHERE}",
    prefer=(f"{_PEAK}|{words.PART}", without("bill")),
    known_by="unit",
    fits=_is_peak,
    adds=True,
    takes_highest=True,
    is_dispensable=True,
    are_parts=words.are_parts,
    assume=lambda _: "kw",
)
_PEAK_KVA = replace(
    _PEAK_KW,
    name="peak_kva",
    label=Message("label_peak_demand_kva"),
    dimension={"kva": Unit("kVA", 1)},
    assume=lambda _: "kva",
)
_AMOUNT = Role(
    "amount",
    Message("label_amount_paid"),
    f"{_MONEY}|total$",
    {"money": Unit(Message("label_studys_currency"), 1, ("money", ""))},
    against=f"{_PRICE}|{_ELSEWHERE}|balance|previous",
    # What is due may include arrears, and “Cost” beside “Demand cost” is the whole.
    prefer=(r"(?:current|new) charges", words.WHOLE, without(r"ht\b|net|excl|before"), r"^(?:cost|amount)$"),
    known_by="unit",
    adds=True,
    is_dispensable=True,
)


def _time_of_use(name: str, label: Message, named: str, prefer: str = "") -> Role:
    against = rf"{_ENERGY.against}|{_PER_DAY}"
    role = replace(_ENERGY, name=name, label=label, words=named, against=against, known_by="words", is_required=False)
    role = replace(role, fits=lambda column: _is_energy(column) and "kwh/d" not in column.symbols)
    return replace(role, prefer=(prefer, *_ENERGY.prefer), are_parts=lambda tied: len({c.symbols for c in tied}) == 1)


def names_the_whole(column: Column) -> bool:
    """“Total kWh” and a plain “Energy used” do. “Base kWh” may as well be one more time of use."""
    plain = rf"{words.USED}|{words.IMPORTED}|{words.QUANTITY}|{words.ELECTRICITY}|units|billed"
    return has(words.WHOLE, column.words) or all(has(plain, word) for word in fold(column.words).split())


def _reading_roles(header: list[str]) -> list[Role]:
    """They count only where the table has the meter's readings, and not the energy between them."""
    readings = [text for text in header if has(READING, text) and not has(r"date|datum|fecha|data\b|type", text)]
    if not readings or named_roles([_ENERGY], [text for text in header if not has(f"{READING}|{_MONEY}", text)]):
        return []
    previous = Role(
        "previous", Message("label_previous_reading"), _PREVIOUS, fits=lambda column: column.heading in readings
    )
    multiplier = Role("multiplier", Message("label_meters_multiplier"), words.MULTIPLIER)
    return [previous, multiplier] if len(readings) == 2 else [multiplier]


def bill_roles(header: list[str], title: str) -> list[Role]:
    """A “Peak” is a time of use only beside an off-peak, and a total is of no use beside the charge for gas."""
    split = [
        _time_of_use("off_peak", Message("label_off_peak_energy"), words.OFF_PEAK),
        _time_of_use(
            "on_peak", Message("label_on_peak_energy"), f"{words.ON_PEAK}|{words.STANDARD}", without(words.STANDARD)
        ),
        _time_of_use("shoulder", Message("label_shoulder_energy"), f"{words.SHOULDER}|{words.STANDARD}"),
    ]
    split[1] = replace(split[1], against=f"{split[1].against}|{words.SHOULDER}")
    energy, amount = _ENERGY, _AMOUNT
    if named_roles(split[:1], header):
        energy = replace(energy, words=f"{energy.words}|base$", is_required=False)
    else:
        split = [replace(role, known_by="choice") for role in split]
    if not any(header[1:]) and not title.strip() or has(f"{words.USED}|energ|kwh", title):
        energy = replace(energy, known_by="elimination")
    if any(has(words.OTHER_SUPPLY, text) for text in header):
        amount = replace(amount, fits=lambda column: has(words.ELECTRICITY, column.words))
    return [*split, *_reading_roles(header), energy, _PEAK_KW, _PEAK_KVA, amount]
