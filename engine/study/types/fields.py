"""The building blocks of the study model."""

import re
from functools import cache
from typing import Annotated, Any, Self, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    SerializerFunctionWrapHandler,
    model_serializer,
    model_validator,
)

from engine.study.types.marks import IN_CURRENCY, KEEPS_DESIGN, NOMINAL, means

MAX_ROWS = 500
MAX_YEARS = 100


def between(low: float, high: float) -> Any:
    return Field(ge=low, le=high)


def _whole(value: Any) -> Any:
    """Spreadsheets and JSON writers save 20 as 20.0."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def clean_text(text: str) -> str:
    """Without the control characters that no database, page or workbook can hold."""
    return _UNPRINTABLE.sub(" ", text)


_UNPRINTABLE = re.compile("[\\x00-\\x09\\x0b-\\x1f\\x7f\\ud800-\\udfff\\ufffe\\uffff]")
CLEAN = AfterValidator(clean_text)
WHOLE = BeforeValidator(_whole)
T = TypeVar("T")

Share = Annotated[float, between(0, 1)]
Efficiency = Annotated[float, between(0.01, 1)]
Loss = Annotated[float, between(0, 0.99)]
# A yearly rate that includes inflation takes one of these two types, so that it follows a change of currency.
Rate = Annotated[float, between(-0.5, 2), NOMINAL]
Interest = Annotated[float, between(0, 2), NOMINAL]
Size = Annotated[float, between(0, 1e9)]
# Whatever is in the study's currency takes one of these two types, so that an exchange rate converts it.
Money = Annotated[float, between(-1e15, 1e15), IN_CURRENCY]
Price = Annotated[float, between(0, 1e15), IN_CURRENCY]
Years = Annotated[int, between(1, MAX_YEARS), WHOLE]
Duration = Annotated[int, between(0, MAX_YEARS), WHOLE]
Text = Annotated[str, Field(max_length=200), CLEAN]
Name = Annotated[Text, KEEPS_DESIGN]
RowId = Annotated[str, Field(pattern=r"^[A-Za-z0-9]{0,16}$")]
Paragraph = Annotated[str, Field(max_length=2000), CLEAN]
Twelve = Annotated[list[T], Field(min_length=12, max_length=12)]
Rows = Annotated[list[T], Field(max_length=MAX_ROWS)]


def _list_of(items: list[Any]) -> Any:
    """As a default. Given a bare list, pydantic would make a deep copy of it for every study."""
    return Field(default_factory=items.copy, json_schema_extra={"default": items})


def each_month(value: float | None) -> Any:
    return _list_of([value] * 12)


NO_ROWS = _list_of([])


class Part(BaseModel):
    """A section of a study: no unknown keys, no text or NaN for a number, and no change once read."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)

    def __deepcopy__(self, memo: Any = None) -> Self:
        """Frozen, so pydantic need not copy a default section for every study."""
        return self


ABSENT = ""  # stands for a price that is left out, in a document that has every key written out


def asked_for(stand_in: float | None = 0.0) -> Any:
    """As the default of a price that has none. No result that rests on its stand-in is given out."""
    return Field(stand_in, json_schema_extra={"asked_for": True})


class WithPrices(Part):
    """A part with prices that are `asked_for`. It remembers which were left out, and writes them out as ABSENT."""

    @classmethod
    @cache
    def _prices(cls) -> tuple[str, ...]:
        extras = {name: field.json_schema_extra for name, field in cls.model_fields.items()}
        return tuple(name for name, extra in extras.items() if isinstance(extra, dict) and "asked_for" in extra)

    @model_validator(mode="before")
    @classmethod
    def _without_absent(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        absent = [name for name in cls._prices() if given.get(name) == ABSENT]
        return {name: value for name, value in given.items() if name not in absent} if absent else given

    @model_serializer(mode="wrap")
    def _with_absent(self, write: SerializerFunctionWrapHandler) -> dict[str, Any]:
        written: dict[str, Any] = write(self)
        for name in self._prices():
            if name in written and name not in self.model_fields_set:
                written[name] = ABSENT
        return written


class Row(Part):
    id: Annotated[RowId, means("Lets an edit find its row; no result depends on it"), KEEPS_DESIGN] = ""
    name: Name = ""
