"""The figures by which one plant on the grid is compared with another."""

from dataclasses import dataclass

from engine.arrays import Amount
from engine.book import Book
from engine.messages import Message
from engine.months import HOURS
from engine.year_figures import NO_ARRAY

M2_PER_HA = 10_000


@dataclass(frozen=True)
class Performance:
    """In the first year."""

    open_plane_kwh_m2: float  # on the array's front, before any shade. 0 with imported output
    performance_ratio: Amount
    capacity_factor: Amount  # of the inverters
    dc_ac_ratio: Amount
    ground_ha: Amount  # under the rows and between them


def performance_figures(
    book: Book, sizes: dict[str, Amount], delivered_kwh: Amount, open_plane_kwh_m2: float
) -> Performance:
    """`sizes` has those of the design, by name."""

    def ratio(name: str, top: Amount, bottom: Amount, reason: Message = NO_ARRAY) -> Amount:
        return book.result(f"performance.{name}", book.ratio(top, bottom, book.undefined(reason)))

    array_kwp, inverter_kw = sizes["array_kwp"], sizes[book.study.array_inverter]
    ideal_kwh = array_kwp * book.given("performance.open_plane_kwh_m2", open_plane_kwh_m2)
    cover = book.constant("ground_cover", book.study.roof_cover)
    return Performance(
        open_plane_kwh_m2,
        ratio("performance_ratio", delivered_kwh, ideal_kwh, Message("sun_on_array_unknown")),
        ratio("capacity_factor", delivered_kwh, inverter_kw * HOURS),
        ratio("dc_ac_ratio", array_kwp, inverter_kw),
        book.result("performance.ground_ha", sizes["array_m2"] / cover / M2_PER_HA),
    )
