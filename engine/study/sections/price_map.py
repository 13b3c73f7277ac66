"""The record of a price map: the best design for each pair of values of two inputs."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, JsonValue, TypeAdapter, model_validator

from engine.study.types.fields import Money, Part, Price, Rate, Size, Text
from engine.study.types.marks import means

MOST_STEPS = 7
MapInput = Literal["fuel_price", "battery_price", "array_price", "energy_price", "export_price", "discount_rate"]
_INPUTS = TypeAdapter(dict[str, JsonValue])


def _holds_inputs(text: str) -> str:
    _INPUTS.validate_json(text)
    return text


class MapAxis(Part):
    """Prices and rates stand apart, since another currency changes each in its own way."""

    input: Annotated[MapInput, means("The input that changes along this side of the price map")]
    prices: Annotated[list[Price], Field(max_length=MOST_STEPS), means("Its values, if it is a price")] = []
    rates: Annotated[list[Rate], Field(max_length=MOST_STEPS), means("Its values, if it is a rate")] = []

    @property
    def values(self) -> list[float]:
        return self.rates if self.input == "discount_rate" else self.prices


BestSize = Annotated[Size, means("A size of the best design in one cell of the price map")]
BestFigure = Annotated[Money | None, means("A result of that design")]


class MapCell(Part):
    array_kwp: BestSize = 0.0
    battery_kwh: BestSize = 0.0
    inverter_kw: BestSize = 0.0
    genset_kw: BestSize = 0.0
    pump_kw: BestSize = 0.0
    tank_m3: BestSize = 0.0
    initial_cost: BestFigure = None
    life_cycle_cost: BestFigure = None
    npv: BestFigure = None
    fixed_npv: Annotated[Money | None, means("The NPV there of the design that the study had")] = None
    meets_target: Annotated[bool, means("Whether the best design meets the reliability target")] = True
    was_cut_short: Annotated[bool, means("Whether its search ran out of time")] = False
    design_json: Annotated[
        str, Field(max_length=4000), AfterValidator(_holds_inputs), means("The keys that give that design, as JSON")
    ] = "{}"

    @property
    def design(self) -> dict[str, JsonValue]:
        return _INPUTS.validate_json(self.design_json)


class PriceMap(Part):
    across: MapAxis
    down: MapAxis
    cells: Annotated[list[MapCell], Field(min_length=1, max_length=MOST_STEPS**2)]  # row by row
    fingerprint: Annotated[Text, means("A fingerprint of the other inputs when the map was made")] = ""

    @model_validator(mode="after")
    def _is_full(self) -> Self:
        if len(self.cells) != len(self.across.values) * len(self.down.values):
            raise ValueError("it needs one cell for each pair of values")
        return self

    def values_at(self, place: int) -> dict[MapInput, float]:
        """Of the two inputs, in the cell at this place."""
        row, column = divmod(place, len(self.across.values))
        return {self.down.input: self.down.values[row], self.across.input: self.across.values[column]}
