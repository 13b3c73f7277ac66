"""The report's chapter on which design wins at which prices."""

from collections import Counter

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from engine.messages import Message
from pvproject.phrases import say
from pvproject.report.analysis.facts import Facts
from pvproject.report.drawing.pictures import Table
from pvproject.report.pages.cards import Card
from pvproject.risk.price_map.record import is_out_of_date
from pvproject.risk.price_map.wording import CUT_SHORT, KINDS, OUT_OF_DATE, ShownMap, kind_of


def applies(facts: Facts) -> bool:
    return facts.study.optimiser.price_map is not None


def sentences(facts: Facts) -> list[str]:
    study = facts.whole.study
    found = study.optimiser.price_map
    assert found
    shown, arrays_kwp = ShownMap(found, study, facts.state.numbers), [cell.array_kwp for cell in found.cells]
    said = [str(OUT_OF_DATE)] if is_out_of_date(study, found) else []
    words = ngettext(
        "The system was designed afresh for {count} pair of prices. Its array is {low} to {high}.",
        "The system was designed afresh for each of {count} pairs of prices. Its array is {low} to {high}.",
        len(found.cells),
    )
    low, high = (facts.say.quantity(pick(arrays_kwp), "kWp") for pick in (min, max))
    said.append(words.format(count=len(found.cells), low=low, high=high))
    kinds = Counter(kind_of(cell, study) for cell in found.cells).most_common()
    for kind, count in kinds if len(kinds) > 1 else ():
        said.append(_("{kind}: {count} of the {all}.").format(kind=KINDS[kind], count=count, all=len(found.cells)))
    if shown.has_npv:
        npvs, words = [cell.npv or 0.0 for cell in found.cells], _("The net present value ranges from {low} to {high}.")
        said.append(words.format(low=facts.say.money(min(npvs)), high=facts.say.money(max(npvs))))
    if study.contract_may_lead:
        said.append(f"{say(Message('contract_price_held'), facts.state.numbers)}.")
    return said + [str(CUT_SHORT)] * shown.was_cut_short


def cards(facts: Facts) -> list[Card]:
    study = facts.whole.study
    assert study.optimiser.price_map
    shown = ShownMap(study.optimiser.price_map, study, facts.state.numbers)
    rows = [
        [step, *(f"{cell.kind}\n{cell.sizes}\n{facts.say.money(cell.money or 0)}" for cell in cells)]
        for step, cells in shown.rows
    ]
    tones = [["", *(f"wins-{cell.tone}" for cell in cells)] for _step, cells in shown.rows]
    title = _("The best design at each pair of prices")
    if is_out_of_date(study, shown.found):
        title = _("The best design at each pair of prices: out of date")
    return [Card(title, shown.legend, [Table(rows, ["", *shown.heads], tones)], is_wide=True)]
