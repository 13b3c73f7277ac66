"""What the water is for, and the pump that lifts it."""

from typing import Annotated, Any, Literal, Self

from engine.study.types.fields import (
    NO_ROWS,
    WHOLE,
    Efficiency,
    Loss,
    Part,
    Row,
    Rows,
    Size,
    Twelve,
    between,
    each_month,
)
from engine.study.types.marks import KEEPS_DESIGN, usually
from engine.study.types.origins import OfSize

USUAL_FRICTION = 0.1  # of the head. Our own round figure
Head = Annotated[float, between(0, 3000)]
CropKind = Literal[
    "vegetables", "tomato", "pepper", "onion", "potato", "melon", "green_beans", "dry_beans", "maize", "wheat",
    "groundnut", "cotton", "alfalfa", "sugar_cane", "banana", "citrus", "olive", "date_palm", "grapes",
]  # fmt: skip


class WaterUse(Row):
    quantity: Size = 1.0
    quantity_origin: OfSize = None
    litres_per_day: Size = 0.0


class Crop(Row):
    """One planting. What is None follows the kind of crop, or the method."""

    kind: CropKind = "vegetables"
    area_ha: Annotated[float, between(0, 1e5)] = 1.0
    planting_month: Annotated[int, between(1, 12), WHOLE] = 1
    planting_month_origin: OfSize = None
    season_days: Annotated[int, between(20, 365), WHOLE] | None = None
    peak_coefficient: Annotated[float, between(0.1, 2)] | None = None
    method: Literal["drip", "sprinkler", "surface"] = "drip"
    efficiency: Annotated[float, between(0.1, 1)] | None = None


class Irrigation(Part):
    setting: Literal["inland", "arid", "coast"] = "inland"
    altitude_m: Annotated[float, between(-450, 5500)] = 0.0
    wind_m_s: Annotated[float, between(0.5, 15)] = 2.0
    rain_mm: Twelve[Annotated[float, between(0, 3000)]] = each_month(0.0)
    reference_mm_d: Twelve[Annotated[float, between(0, 20)] | None] = each_month(None)
    soil_days: Annotated[float, between(0, 30)] = 2.0  # of the need, that the soil holds


class CurvePoint(Row):
    head_m: Head = 0.0
    power_kw: Annotated[float, between(0, 1e5)] = 0.0  # electric input
    flow_m3_h: Annotated[float, between(0, 1e6)] = 0.0


HEADS = ("discharge_head_m", "suction_head_m", "drawdown_m", "pressure_head_m")  # which add up to a pump's head


def with_friction_m(head_m: Any, share: Any) -> Any:
    """Of numbers, or of a workbook's cells."""
    return head_m * (1 + share)


class Pump(Part):
    motor: Literal["ac", "dc"] = "dc"
    efficiency: Annotated[Efficiency, usually(0.25, 0.6, warns_outside=(0.15, 0.8))] = 0.45
    discharge_head_m: Head = 0.0
    suction_head_m: Head = 0.0
    suction_head_m_origin: OfSize = None
    drawdown_m: Head = 0.0
    pressure_head_m: Head = 0.0
    friction: Annotated[float, between(0, 2)] | None = None  # None: the usual share, unless the pipe is described
    power_kw: Annotated[Size | None, KEEPS_DESIGN] = None
    min_power: Loss = 0.0
    tank_m3: Annotated[Size | None, KEEPS_DESIGN] = None
    kind: Literal["one_efficiency", "centrifugal", "displacement"] = "centrifugal"
    # A typical pump's point at full speed. Without a flow, the pump is one that suits the site's head.
    duty_flow_m3_h: Annotated[float, between(0.001, 1e6)] | None = None
    duty_head_m: Annotated[float, between(0.1, 3000)] | None = None
    curve: Rows[CurvePoint] = NO_ROWS  # a maker's table, in place of the efficiency, the kind and the rating
    well_yield_m3_h: Annotated[float, between(0.001, 1e6)] | None = None
    pipe_length_m: Annotated[float, between(0, 1e5)] = 0.0
    pipe_bore_mm: Annotated[float, between(10, 3000)] = 50.0
    pipe_material: Literal["plastic", "steel"] = "plastic"
    timing: Literal["daytime", "with_the_sun"] = "daytime"  # of the listed uses: crops always go with the sun

    def __hash__(self) -> int:
        """So that its curve can be cached: the list of points has no hash of its own."""
        return hash((self.dynamic_head_m, self.pipe_length_m, self.duty_flow_m3_h, len(self.curve)))

    @property
    def head_m(self) -> float:
        return float(sum(getattr(self, name) for name in HEADS))

    @property
    def usual_friction(self) -> float:
        return 0.0 if self.pipe_length_m else USUAL_FRICTION

    @property
    def friction_share(self) -> float:
        return self.usual_friction if self.friction is None else self.friction

    def without_pipe(self) -> Self:
        """At the same head, but for the pipe's own friction."""
        return self.model_copy(update={"pipe_length_m": 0.0, "friction": self.friction_share})

    @property
    def dynamic_head_m(self) -> float:
        """Before the pipe's friction, which depends on the flow."""
        return float(with_friction_m(self.head_m, self.friction_share))

    @property
    def has_table(self) -> bool:
        """A row with no power is one that is still being typed."""
        return any(point.power_kw and point.flow_m3_h for point in self.curve)

    @property
    def is_typical(self) -> bool:
        return self.kind != "one_efficiency" and not self.has_table

    @property
    def has_curve(self) -> bool:
        return self.has_table or self.is_typical

    @property
    def is_chosen(self) -> bool:
        """A particular pump, which does not grow with the array."""
        return self.has_table or (self.is_typical and self.duty_flow_m3_h is not None)

    @property
    def is_proportional(self) -> bool:
        """The water is in proportion to the power."""
        return not (self.has_curve or self.pipe_length_m or self.well_yield_m3_h)
