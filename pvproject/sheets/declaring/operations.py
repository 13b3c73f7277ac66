"""What the browser sends: a list of small operations on a study."""

from typing import Annotated, Any, Literal

from django.utils.translation import gettext as _
from pydantic import BaseModel, Field, JsonValue, TypeAdapter, ValidationError

from engine.readers import Mark
from engine.study import MAX_ROWS, Conversion, Currency
from pvproject.projects.refusals import Refusal

MAX_OPERATIONS = 6000
MAX_DRAFT_LENGTH = 20_000
CURRENCY = "finance.currency"
Key = Annotated[str, Field(pattern=r"^[A-Za-z0-9_.]{1,100}$")]
Token = Annotated[str, Field(pattern=r"^[A-Za-z0-9]{0,12}$")]


class Operation(BaseModel):
    """`type` is text typed in a cell, `paste` a block of such text, and `put` a ready value or row.

    `convert` takes every amount that the study holds by then `to` another currency, and then puts the `inputs`.
    """

    op: Literal["type", "paste", "put", "convert"]
    key: Key
    text: Annotated[str, Field(max_length=500_000)] = ""
    was: Annotated[str, Field(max_length=MAX_DRAFT_LENGTH)] | None = None  # the cell's text before this typing began
    value: JsonValue = None
    index: Annotated[int, Field(ge=0, le=MAX_ROWS)] | None = None
    mark: Mark | None = None
    id: Token = ""  # of a paste, so that sending it twice adds its rows once
    onward: Annotated[list[Key], Field(max_length=100)] = []  # the cells that a paste runs down, as the page has them
    tab: Token = ""
    serial: Annotated[int, Field(ge=0, le=2**53)] = 0  # rises with each of a tab's operations
    seen: int | None = None  # the version that the cell showed; None overwrites whatever is there
    currency: Currency | None = None  # what its amounts are in; None for the study's own at the version `seen`
    to: Conversion | None = None  # the currency wanted, and the exchange to it
    inputs: Annotated[dict[Key, float], Field(max_length=50)] = {}


_BATCH = TypeAdapter(Annotated[list[Operation], Field(max_length=MAX_OPERATIONS)])


def conversion(old: Currency, to: Conversion, inputs: dict[str, float]) -> dict[str, Any]:
    """The operation, for a button or a step of undo."""
    stated = {"currency": old.model_dump(), "to": to.model_dump(), "inputs": inputs}
    return {"op": "convert", "key": CURRENCY} | stated


def read_operations(text: str) -> list[Operation]:
    try:
        return _BATCH.validate_json(text)
    except ValidationError:
        raise Refusal(_("That change is too large or was not understood, so nothing was changed.")) from None
