"""The inputs of the optional sizing methods."""

from typing import Annotated

from engine.messages.marks import _
from engine.study.sections.price_map import PriceMap
from engine.study.types.fields import Part, Price, Size, Text, Years, between
from engine.study.types.marks import means, record
from engine.study.types.origins import OfSize

Volts = Annotated[float, between(0.5, 2000)]
Amps = Annotated[float, between(0.01, 100)]

# The study's key for each size that makes up a design.
SIZE_KEYS = {
    "array_kwp": "array.power_kwp",
    "battery_kwh": "battery.capacity_kwh",
    "inverter_kw": "inverter.power_kw",
    "genset_kw": "genset.power_kw",
    "pump_kw": "pump.power_kw",
    "tank_m3": "pump.tank_m3",
}


Fingerprint = Annotated[Text, means("A fingerprint of these inputs when the optimiser last sized the study")]
FoundSize = Annotated[Size | None, means("The size that the optimiser found, which the sheet then suggests")]


class LastSearch(Part):
    """A record of the optimiser's last answer, with a fingerprint of each group of inputs that it went by."""

    method: Annotated[Text, means("The revision of the calculation that the optimiser last went by")] = ""
    site: Fingerprint = ""
    demand: Fingerprint = ""
    equipment: Fingerprint = ""
    prices: Fingerprint = ""
    array_kwp: FoundSize = None
    battery_kwh: FoundSize = None
    inverter_kw: FoundSize = None
    genset_kw: FoundSize = None
    pump_kw: FoundSize = None
    tank_m3: FoundSize = None

    @property
    def has_run(self) -> bool:
        return bool(self.site)


class Optimiser(Part):
    reliability: Annotated[float, between(0.5, 1)] = 0.99
    horizon_years: Years = 10  # the years in which the target must hold, and whose demand suggested sizes allow for
    max_outage_days: Annotated[float, between(0, 365)] | None = None
    genset_carries_peak: bool = False
    chooses_dispatch: bool = True
    min_genset_kw: Annotated[float, between(0.01, 1e6)] = 2.0
    min_genset_kw_origin: OfSize = None
    max_array_kwp: Annotated[float, between(0.001, 1e9)] | None = None
    min_tank_days: Annotated[float, between(0, 14)] = 0.0  # of the busiest month's need
    last_search: Annotated[LastSearch, record(_("The best design"))] = LastSearch()
    price_map: Annotated[PriceMap | None, record(_("The price map"))] = None


class BillOfMaterials(Part):
    enabled: bool = True
    module_name: Text = ""
    module_vmp_v: Volts = 31.0
    module_imp_a: Amps = 13.0
    module_isc_a: Amps | None = None
    voltage_coefficient_per_c: Annotated[float, between(0, 0.01)] | None = None
    current_coefficient_per_c: Annotated[float, between(-0.002, 0.006)] = 0.0
    bus_voltage_v: Volts | None = None
    safety_factor: Annotated[float, between(0.1, 10)] = 1.2
    battery_unit_v: Volts = 12.0
    battery_unit_ah: Annotated[float, between(0.1, 1e5)] = 200.0
    critical: bool = False

    @property
    def module_w(self) -> float:
        return self.module_vmp_v * self.module_imp_a


class Scoping(Part):
    enabled: bool = True
    service_hours: Annotated[float, between(0.1, 24)] = 6.0
    rated_kw: Size = 1.0
    cost_per_wp: Price = 0.0
    fixed_cost_per_w: Price = 0.0
    charge_rate: Annotated[float, between(0.001, 1)] = 0.18
    running_cost_per_kwh: Price = 0.0
    target_price_per_kwh: Price = 0.0
    cost_per_m2: Price = 0.0
