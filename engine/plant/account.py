"""The energy account that comes out of either method."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields

import numpy as np

from engine.arrays import Amount, Array


@dataclass
class Account:
    """Totals for a year, or for each month, hour or year along an array's last axis.

    array = delivered + conversion loss + battery loss + spilled
    load = delivered − exported + genset + imported + unmet
    """

    array_kwh: Amount
    delivered_kwh: Amount  # by PV: to the loads, the water or the grid
    conversion_loss_kwh: Amount
    spilled_kwh: Amount
    battery_loss_kwh: Amount
    load_kwh: Amount
    genset_kwh: Amount  # at the loads
    unmet_kwh: Amount
    fuel: Amount
    genset_hours: Amount  # of them all together
    water_m3: Amount
    discharged_kwh: Amount
    exported_kwh: Amount
    imported_kwh: Amount
    resold_kwh: Amount  # the part of the exports that a battery had bought from the grid
    # Where there are several gensets, with a first axis for them.
    each_genset_hours: Array | None = field(default=None, kw_only=True)

    @classmethod
    def of(cls, array_kwh: Array, **flows: Amount) -> "Account":
        """A flow that is left out is zero."""
        nothing = np.zeros(array_kwh.shape)
        return cls(array_kwh, *[flows[name] + nothing if name in flows else nothing for name in _FLOWS[1:]])

    @classmethod
    def of_rows(cls, stacked: Array) -> "Account":
        count = len(_FLOWS)
        return cls(*stacked[:count], each_genset_hours=stacked[count:] if len(stacked) > count else None)

    @property
    def flows(self) -> dict[str, Amount]:
        """By name, with each of several gensets' hours under its place."""
        flows = vars(self).copy()
        each = flows.pop("each_genset_hours")
        return flows if each is None else flows | {f"each_genset_hours.{at}": hours for at, hours in enumerate(each)}

    @property
    def stacked(self) -> Array:
        """The flows along a new first axis, as `of_rows` takes them."""
        return np.array(list(self.flows.values()))

    def map(self, change: Callable[[Array], Amount]) -> "Account":
        """The same change to every flow. It must act on the last axes, since the flows are stacked along the first."""
        return Account.of_rows(change(self.stacked))


_FLOWS = [each.name for each in fields(Account) if not each.kw_only]


@dataclass(frozen=True)
class Life:
    """A plant's whole life."""

    first_months: Account
    years: Account
    battery_wear: Array  # the share of a battery's life that each year uses
    battery_capacity: Array  # in each year, as a share of a new one's

    @property
    def first_year(self) -> Account:
        return self.years.map(lambda flows: flows[:, 0])
