"""Hourly data that a study carries. Hour 0 is the first of 1 January, in local standard time."""

from typing import Annotated, Any, TypeVar

from pydantic import Field, SerializerFunctionWrapHandler, model_serializer

from engine.messages.marks import _
from engine.months import HOURS
from engine.study.sections.system import Latitude, Longitude
from engine.study.types.fields import Part, Share, Size, Text, between
from engine.study.types.marks import means

T = TypeVar("T")
Hourly = Annotated[list[T], Field(min_length=HOURS, max_length=HOURS)]
Irradiance = Annotated[float, between(0, 2000)]
Temperature = Annotated[float, between(-95, 65)]
PerKwp = Annotated[float, between(0, 2)]
MAX_LISTED_PRICE = 1e9
ListedPrice = Annotated[float, between(-MAX_LISTED_PRICE, MAX_LISTED_PRICE)]


def _sampled_hash(values: list[float]) -> int:
    """Lets a series key a cache. Equality still compares every hour."""
    return hash(tuple(values[::101]))


class HourlyWeather(Part):
    latitude_deg: Annotated[Latitude | None, means("Where the hours were measured")] = None
    # Solar time less the clock's, without the equation of time: (longitude / 15 − time zone) hours, plus however
    # long after the middle of its hour each value was really taken.
    sun_offset_h: Annotated[float, between(-12, 12), means("Mean solar time less the clock's, at each value")] = 0.0
    longitude_deg: Annotated[Longitude | None, means("Where the hours were measured")] = None
    ghi_w_m2: Annotated[Hourly[Irradiance], means("Global horizontal irradiance")]
    dni_w_m2: Annotated[Hourly[Irradiance] | None, means("Direct normal irradiance")] = None
    dhi_w_m2: Annotated[Hourly[Irradiance] | None, means("Diffuse horizontal irradiance")] = None
    air_temp_c: Annotated[Hourly[Temperature] | None, means("Air temperature")] = None

    def __hash__(self) -> int:
        return _sampled_hash(self.ghi_w_m2)


class HourlyLoad(Part):
    source: Annotated[Text, means("Where the load series came from")] = ""
    power_kw: Annotated[Hourly[Size], means("Mean AC load in each hour")]
    # From a meter that reads more often. It counts as at least the mean.
    peak_kw: Annotated[Hourly[Size] | None, means("The highest load within each hour")] = None
    metered_share: Annotated[Share | None, means("Of the year's hours, where whole months were filled in")] = None

    @model_serializer(mode="wrap")
    def _without_absent_keys(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        """A stored series is named by the digest of its JSON, which must stay the same."""
        return {key: value for key, value in dump(self).items() if value is not None}

    def __hash__(self) -> int:
        return _sampled_hash(self.power_kw)


class HourlyArray(Part):
    """Another tool's output for 1 kWp, after every array loss and before the inverter."""

    source: Annotated[Text, means("Where the imported array output came from")] = ""
    kw_per_kwp: Annotated[Hourly[PerKwp], means("Output of 1 kWp in each hour, before the inverter")]

    def __hash__(self) -> int:
        return _sampled_hash(self.kw_per_kwp)


class Photo(Part):
    """No hourly series, but like them too large to be stored again with every change of the study."""

    jpeg: Annotated[str, Field(max_length=4_000_000, pattern="^[A-Za-z0-9+/]*={0,2}$"), means("A JPEG file, in base64")]


class HourlyPrices(Part):
    """As they are listed. The tariff has the factors that turn them into the study's currency, and the mark-up."""

    source: Annotated[Text, means("Where the prices for buying came from")] = ""
    sell_source: Annotated[Text, means("Where the prices for selling came from")] = ""
    buy_per_kwh: Annotated[Hourly[ListedPrice] | None, means("Price of a kWh bought, before mark-up and tax")] = None
    sell_per_kwh: Annotated[Hourly[ListedPrice] | None, means("Price of a kWh sold, before the fee")] = None

    def __hash__(self) -> int:
        return _sampled_hash(self.buy_per_kwh or self.sell_per_kwh or [])


class Series(Part):
    weather: Annotated[HourlyWeather | None, means(_("Hourly weather file"))] = None
    load: Annotated[HourlyLoad | None, means(_("Load series"))] = None
    array: Annotated[HourlyArray | None, means(_("Imported array output"))] = None
    photo: Annotated[Photo | None, means(_("Picture of the site"))] = None
    prices: Annotated[HourlyPrices | None, means(_("Hourly prices"))] = None
