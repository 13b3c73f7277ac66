"""Many sites under one budget, each a copy of the study in another place."""

from typing import Annotated, Literal

from pydantic import Field

from engine.messages.marks import _
from engine.study.sections.system import Irradiation, Latitude, Longitude
from engine.study.sections.uncertainty import Deviation
from engine.study.types.fields import MAX_ROWS, NO_ROWS, WHOLE, Part, Price, Row, Rows, Size, Text, Twelve, between
from engine.study.types.marks import DECISIVE, means, record

MAX_DESIGNS = 20
MAX_COUNT = 100_000


class Consumer(Row):
    """Its mean daily demand in the first year, to which the study's own demand is scaled."""

    daily_kwh: Size | None = None
    daily_m3: Size | None = None  # for a pump


class StandardDesign(Consumer):
    """One set of equipment for all of its sites. A null size is found for the hardest of them."""

    array_kwp: Size | None = None
    battery_kwh: Size | None = None
    inverter_kw: Size | None = None
    genset_kw: Size | None = None
    pump_kw: Size | None = None
    tank_m3: Size | None = None


class ProgrammeSite(Consumer):
    place: Annotated[Text, DECISIVE] = ""  # a town or coordinates; when empty, the name is taken for a town
    count: Annotated[int, between(0, MAX_COUNT), WHOLE] = 1
    design: Annotated[Text, DECISIVE] = ""  # the name of a standard design


class LookedUpClimate(Part):
    latitude_deg: Annotated[Latitude, means("Of a site whose climate was looked up")]
    longitude_deg: Annotated[Longitude, means("Of that site")]
    source: Annotated[Literal["station", "pvgis", "power"], means("Where its climate came from")]
    ghi_kwh_m2_d: Annotated[Twelve[Irradiation], means("Its horizontal irradiation")]
    diffuse_kwh_m2_d: Annotated[Twelve[Irradiation | None], means("Its diffuse irradiation, if known")]
    air_temp_c: Annotated[Twelve[Annotated[float, between(-80, 55)]], means("Its air temperature")]
    error: Annotated[Deviation | None, means("The usual error of that source, if known")] = None


class LookedUp(Part):
    """An export carries these, so that the programme gives the same figures wherever it is opened."""

    climates: Annotated[list[LookedUpClimate], Field(max_length=MAX_ROWS)]


class Programme(Part):
    budget: Price | None = None
    shared_cost: Price = 0.0  # paid once, whatever the number of sites
    designs: Annotated[list[StandardDesign], Field(max_length=MAX_DESIGNS)] = NO_ROWS
    sites: Rows[ProgrammeSite] = NO_ROWS
    looked_up: Annotated[LookedUp | None, record(_("The sites' climates"))] = None
