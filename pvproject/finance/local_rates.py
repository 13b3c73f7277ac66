"""The rates that go with a currency, as they are asked for beside its exchange rate."""

from dataclasses import dataclass, field

from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from engine.readers import ReadError
from engine.study import Exchange, Finance, real_rate
from pvproject.number_format import NumberFormat, significant
from pvproject.phrases import capitalised, say
from pvproject.projects.forms import typed
from pvproject.sheets.declaring.cells import real_value
from pvproject.sheets.declaring.typed_numbers import figure_in

LABELS = {
    "inflation": gettext_lazy("Local inflation"),
    "discount_rate": gettext_lazy("Return required"),
    "energy_escalation": gettext_lazy("Rise in energy prices"),
}
LEAST_PERCENT, MOST_PERCENT = -20, 150


@dataclass
class LocalRates:
    """Inflation must be typed unless it is known. Another rate left empty keeps its real value in `finance`."""

    finance: Finance
    data: QueryDict
    numbers: NumberFormat
    known_drift: float | None = None  # (1 + its inflation) ÷ (1 + the study's), if the study has been in it
    given: dict[str, float] = field(default_factory=dict)
    errors: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name in LABELS:
            try:
                if text := typed(self.data, name):
                    self.given[name] = self._rate(text)
            except ReadError as error:
                self.errors[name] = say(error.message, self.numbers)
        if self.given and not typed(self.data, "inflation"):
            # A local return set against the dollar's inflation would sink any project.
            self.errors["inflation"] = _("Type this too, since the other rates include it")

    def require_inflation(self) -> None:
        """One currency's inflation says nothing of another's."""
        if self.known_drift is None and "inflation" not in self.given:
            self.errors.setdefault("inflation", _("Type this currency's inflation, since the other rates include it"))

    def _rate(self, text: str) -> float:
        percent, _reading = figure_in("%", text, self.numbers)
        if not LEAST_PERCENT <= percent <= MOST_PERCENT:
            raise ReadError(_("Must be {low} to {high}").format(low=LEAST_PERCENT, high=f"{MOST_PERCENT} %"))
        return significant(percent / 100, 12)

    @property
    def drift(self) -> float:
        if "inflation" not in self.given:
            return self.known_drift or 1.0
        return (1 + self.given["inflation"]) / (1 + self.finance.inflation)

    def proposed(self, name: str) -> float:
        return Exchange(drift=self.drift).yearly_rate(getattr(self.finance, name))

    @property
    def inputs(self) -> dict[str, float]:
        """To set after the conversion. A target return keeps its margin over the return required."""
        values = dict(self.given)
        if "discount_rate" in values and self.finance.target_return is not None:
            margin = real_rate(self.finance.target_return, self.finance.discount_rate)
            values["target_return"] = max(significant((1 + values["discount_rate"]) * (1 + margin) - 1, 12), 0.0)
        return {f"finance.{name}": value for name, value in values.items()}

    def shown(self) -> list[dict[str, object]]:
        return [
            {
                "name": name,
                "label": label,
                "text": typed(self.data, name),
                "note": self.errors.get(name) or self._note(name),
                "is_wrong": name in self.errors,
            }
            for name, label in LABELS.items()
        ]

    def _note(self, name: str) -> str:
        is_given, is_unknown = name in self.given, self.known_drift is None and "inflation" not in self.given
        if name == "inflation" and (is_given or is_unknown):
            return _("The mean over the project's life")
        if is_unknown:
            return _("Proposed from the inflation")
        rate = self.given.get(name, self.proposed(name))
        shown = self.numbers.exact(round(100 * rate, 1))
        if name == "inflation":
            return _("{rate}% if left empty").format(rate=shown)
        real = real_value(real_rate(rate, self.proposed("inflation")), self.numbers)
        if is_given:
            return capitalised(real)
        return _("{rate}% if left empty, which is {real}").format(rate=shown, real=real)
