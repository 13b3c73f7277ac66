"""A cell's value as text, and typed text as a value."""

import re
from decimal import Decimal
from math import atan, degrees
from typing import Any

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from engine import Study
from engine.data_folder import LANGUAGES
from engine.readers import (
    Mark,
    ReadError,
    compass_point_deg,
    fold,
    in_other_unit,
    read_angle,
    read_number,
    tidy,
    typed_energy,
    without_unit,
)
from engine.results import rounded_up
from engine.study import ABSENT, clean_text, schema
from pvproject.languages.catalogues import language, speaking
from pvproject.languages.units import with_english_unit
from pvproject.number_format import NumberFormat
from pvproject.sheets.declaring.layout import Input, Output
from pvproject.sheets.declaring.lines import Cell
from pvproject.sheets.declaring.state import filled, filled_in_english
from pvproject.sheets.declaring.texts import kept_text, shown_text
from pvproject.sheets.declaring.typed_numbers import (
    check_unit,
    energy_of,
    figure_of,
    in_cell_unit,
    period_of,
    power_factor_of,
)

_UNITS_IN_LABELS = {"hours_per_day": "h/d", "days_per_week": "d/week"}
_PITCH = r"(\d\d?(?:[.,]\d)?) ?(?:/|:|in) ?12(?: pitch)?"  # a roof's rise in twelve, as North America gives it
_PRICED_PER = {"kwp": "/kWp", "kw": "/kW", "kwh": "/kWh", "m2": "/m²", "m3": "/m³"}  # by the end of a row's `per`


def input_text(field: Input, value: Any, study: Study, numbers: NumberFormat) -> str:
    if field.choices:
        return str(field.options(study).get(value, value))
    if value is None or isinstance(value, str):
        return shown_text(field.key, value or "")
    if isinstance(value, list):
        return "; ".join(map(numbers.exact, value))
    if field.spec.is_money:
        return numbers.amount(value * field.scale)
    if field.spec.is_nominal or field.key.startswith("risk.ranges."):
        value = shown_rate(value)
    return numbers.exact(value * field.scale) if field.grouped else str(value)


def shown_rate(rate: float) -> float:
    """As typed, or to 0.01% where a change of currency has left it with more figures than anyone would type."""
    return rate if rate == round(rate, 6) else round(rate, 4)


def real_key(key: str) -> str:
    """Of the result that is a nominal rate's real value."""
    return f"real_rates.{key.rpartition('.')[2]}"


def real_value(rate: float, numbers: NumberFormat) -> str:
    """What stands beside a nominal rate."""
    percent = round(100 * rate, 1)
    if not percent:
        return _("level with inflation")
    words = _("{percent}% above inflation") if percent > 0 else _("{percent}% below inflation")
    return words.format(percent=numbers.exact(abs(percent)))


def output_text(cell: Cell, numbers: NumberFormat) -> str:
    if cell.value is None:
        return cell.note or _("none")
    if isinstance(cell.value, str):
        return cell.value
    if cell.field.scale == 100:
        return numbers.percent(cell.value, cell.digits)
    if isinstance(cell.field, Output) and cell.field.rounds_up:
        return numbers.rounded(rounded_up(cell.value), cell.digits)
    return numbers.rounded(cell.value, cell.digits)


def parse(field: Input, key: str, text: str, study: Study, numbers: NumberFormat, mark: Mark) -> tuple[Any, str]:
    """The value, and how it was understood if that was in doubt. Raises ReadError."""
    spec = schema().spec(key)
    if field.choices:
        return _choice(field, text, study), ""
    if spec.kind == "string":
        text = clean_text(text).strip()
        if spec.high and len(text) > spec.high:
            raise ReadError(_("At most {most} characters").format(most=spec.high))
        return kept_text(field.key, text, study), ""
    if field.holds_list:
        return _figures(key, text, mark), ""
    if not tidy(text):
        if spec.is_asked_for:
            return ABSENT, ""
        if spec.nullable:
            return None, ""
        raise ReadError(_("A number is needed here"))
    figure, reading = _figure(field, key, with_english_unit(text), study, numbers, mark)
    # In decimal, so that 7% is stored as 0.07 and not a hair beside it.
    value = float(Decimal(repr(figure)) / field.scale)
    assert spec.low is not None and spec.high is not None
    if not spec.low <= value <= spec.high:
        low, high = (numbers.exact(limit * field.scale) for limit in (spec.low, spec.high))
        message = _("Must be {low} to {high}").format(low=low, high=f"{high} %" if field.scale > 1 else high)
        if value < spec.low and field.if_too_low:
            message = f"{message}. {field.if_too_low}"
        raise ReadError(f"{message}. {reading}" if reading else message)
    if spec.kind == "integer" and not value.is_integer():
        raise ReadError(_("Must be a whole number"))
    return int(value) if spec.kind == "integer" else value, reading


def _figures(key: str, text: str, mark: Mark) -> list[float] | None:
    """Small numbers, parted by semicolons, spaces or commas. A comma between digits is a decimal mark where something
    else parts the numbers."""
    spec, item = schema().spec(key), schema().spec(f"{key}.0")
    assert spec.high is not None and item.low is not None and item.high is not None
    words = [word.strip(",") for word in re.split(r"[;°\s]+", text.strip("[]() ")) if word.strip(",")]
    if len(words) == 1 and (mark == "." or words[0].count(",") > 1):
        words = words[0].split(",")
    if len(words) > spec.high:
        raise ReadError(_("At most {most} numbers").format(most=spec.high))
    values = [read_number(word, "," if "," in word else ".").value for word in words]
    if not all(item.low <= value <= item.high for value in values):
        raise ReadError(_("Each must be {low:g} to {high:g}").format(low=item.low, high=item.high))
    return values or None


def _unit(field: Input, key: str, study: Study) -> str:
    """With the fuel's unit filled in, but not the currency."""
    unit = field.unit or _UNITS_IN_LABELS.get(key.rpartition(".")[2], "")
    if key.startswith("costs.") and field.name == "unit_cost":
        _costs, listed, row_id, _name = key.split(".")
        per = next((row.per for row in getattr(study.costs, listed) if row.id == row_id), "")
        unit += _PRICED_PER.get(per.rpartition("_")[2], "")
    return "/".join(part if part == "{currency}" else filled_in_english(part, study) for part in unit.split("/"))


def _side_of_o() -> str:
    return "W" if get_language() in ("fr", "es", "pt") else ""  # ouest or oeste; in English it may be Ost


def _figure(field: Input, key: str, text: str, study: Study, numbers: NumberFormat, mark: Mark) -> tuple[float, str]:
    if period_of(field):
        return energy_of(field, key, typed_energy(text, by_area="m²" in field.unit), study, numbers, mark)
    if field.name == "azimuth_deg" and (bearing := compass_point_deg(text, _side_of_o())) is not None:
        return bearing, _("Read as {figure}").format(figure=f"{numbers.exact(bearing)}°")
    if field.name == "slope_deg" and (pitch := re.fullmatch(_PITCH, tidy(text))):
        slope_deg = round(degrees(atan(read_number(pitch[1], mark).value / 12)), 1)
        return slope_deg, _("Read as {figure}").format(figure=f"{numbers.exact(slope_deg)}°")
    unit = _unit(field, key, study)
    other = in_other_unit(text, unit)
    text = without_unit(other.figure if other else text, unit, study.finance.currency)
    if other and other.unit:
        figure, _reading = figure_of(field, text, numbers, mark)
        return in_cell_unit(figure, other, filled(unit, study), power_factor_of(key, study), numbers)
    if field.letters and not text.startswith("="):
        return read_angle(text, field.letters, _side_of_o()), ""
    check_unit(text, filled(unit, study), field)
    return figure_of(field, text, numbers, mark)


def _choice(field: Input, text: str, study: Study) -> Any:
    wanted, options = fold(text), field.options(study)
    for value, label in options.items():
        if tidy(text).casefold() in (str(value).casefold(), tidy(str(label)).casefold()):
            return value
    if field.also_read and (read := field.also_read(text)):
        return read
    for code in (language(), *LANGUAGES) if wanted else ():  # a table may be pasted from a colleague's sheet
        may_be_cut = code == language() or len(wanted) > 3
        with speaking(code):
            labels = {value: fold(str(label)) for value, label in field.options(study).items()}
        same = [value for value, label in labels.items() if label == wanted]
        starts = [value for value, label in labels.items() if may_be_cut and label.startswith(wanted)]
        if len(found := same or starts) == 1:
            return found[0]
    raise ReadError(_("“{text}” is not one of the choices").format(text=tidy(text)[:40]))
