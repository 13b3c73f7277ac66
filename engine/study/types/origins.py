"""Where a price came from. Its origin stands beside it, as `unit_cost_origin` does beside `unit_cost`.

A price with none is the user's own. No result depends on an origin.
"""

from math import isclose
from typing import Annotated, Literal

from pydantic import AfterValidator, Field, ValidationInfo

from engine.messages.marks import _
from engine.study.types.fields import CLEAN, WHOLE, Money, Part, Size, Text, between
from engine.study.types.marks import record

ORIGIN = "_origin"  # ends the key of each


class Origin(Part):
    kind: Literal["sample", "quote"] = "sample"
    amount: Size  # the figure that it is the origin of


class PriceOrigin(Origin):
    amount: Money  # it follows a conversion, as the price does
    year: Annotated[int, between(1900, 2200), WHOLE]
    currency: Annotated[str, Field(max_length=8), CLEAN]  # in which the price was supplied
    source: Text = ""  # whose a quote is
    date: Annotated[str, Field(pattern=r"^([0-9]{4}-[0-9]{2}-[0-9]{2})?$")] = ""


def _while_its_figure_stands(origin: Origin | None, info: ValidationInfo) -> Origin | None:
    """So a price that is changed loses its origin, be it on a sheet, in a workbook, in a file or by a program."""
    figure = info.data.get(str(info.field_name).removesuffix(ORIGIN))
    return origin if origin and figure and isclose(figure, origin.amount, rel_tol=1e-12) else None


# Each must be declared after its figure.
_STANDS = AfterValidator(_while_its_figure_stands)
OfPrice = Annotated[PriceOrigin | None, _STANDS, record(_("Where the price came from"))]
OfSize = Annotated[Origin | None, _STANDS, record(_("Where the size came from"))]
