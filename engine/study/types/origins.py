"""Where a price or a guess came from. Its origin stands beside it, as `unit_cost_origin` does beside `unit_cost`.

A figure with none is the user's own. No result depends on an origin.
"""

from math import isclose
from typing import Annotated, Literal

from pydantic import AfterValidator, Field, ValidationInfo

from engine.messages.marks import _
from engine.study.types.fields import CLEAN, WHOLE, Money, Part, Text, between
from engine.study.types.marks import record

ORIGIN = "_origin"  # ends the key of each
_Figure = Annotated[float, between(-1e15, 1e15)]


class Origin(Part):
    kind: Literal["sample", "quote"] = "sample"
    amount: _Figure | Text | None  # the figure or choice that it is the origin of. Yes is 1
    job: Text = ""  # of the starter that a sample came from
    base: _Figure | None = None  # a sample's figure in that starter: for a price, in dollars


class PriceOrigin(Origin):
    amount: Money  # it follows a conversion, as the price does
    year: Annotated[int, between(1900, 2200), WHOLE]
    currency: Annotated[str, Field(max_length=8), CLEAN]  # in which the price was supplied
    source: Text = ""  # whose a quote is
    date: Annotated[str, Field(pattern=r"^([0-9]{4}-[0-9]{2}-[0-9]{2})?$")] = ""


def _while_its_figure_stands(origin: Origin | None, info: ValidationInfo) -> Origin | None:
    """So a figure that is changed loses its origin, be it on a sheet, in a workbook, in a file or by a program."""
    figure = info.data.get(str(info.field_name).removesuffix(ORIGIN))
    if origin and isinstance(figure, float) and isinstance(origin.amount, float):
        return origin if isclose(figure, origin.amount, rel_tol=1e-12) else None
    return origin if origin and figure == origin.amount else None


# Each must be declared after its figure.
_STANDS = AfterValidator(_while_its_figure_stands)
OfPrice = Annotated[PriceOrigin | None, _STANDS, record(_("Where the price came from"))]
OfSize = Annotated[Origin | None, _STANDS, record(_("Where the figure came from"))]
