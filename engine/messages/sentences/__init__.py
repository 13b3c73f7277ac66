"""Every sentence of the engine and its readers, by code.

A sentence is whole, and each of its places has a name. What follows the name says how its value is written:

    {power_kw:,.1f}  {share:.0%}    a number, as in Python but with the user's own marks
    {target:percent}%               a share in percent, with the figures that were typed
    {term:years}  {gap:,.1f hours}  a number with its noun: "1 year", "2.5 hours"; also `days` and `minutes`
    {key:label}                     the name of the input that the message concerns
    {month:month}                   a month, from 1 to 12
    {months:months}                 a list of months
    {names}  {names:or}             a list: "a, b and c", or "a, b or c"
    {names:quoted}                  a list in which the user's own texts are quoted; also `or quoted`
    {cause}                         another message, or the user's own text
"""

from engine.messages.marks import Sentences
from engine.messages.sentences import economics, money_warnings, plant_warnings, results, search, study
from engine.messages.sentences.readers import files, labels, lists, series, sources

CATALOGUES: list[Sentences] = [
    economics.SENTENCES,
    money_warnings.SENTENCES,
    plant_warnings.SENTENCES,
    results.SENTENCES,
    search.SENTENCES,
    files.SENTENCES,
    series.SENTENCES,
    lists.SENTENCES,
    labels.SENTENCES,
    sources.SENTENCES,
    study.SENTENCES,
]
SENTENCES = {code: sentence for catalogue in CATALOGUES for code, sentence in catalogue.items()}
# Those that a study keeps in English, as where its data came from and how sure that is.
KEPT_SENTENCES = [
    str(SENTENCES[code]) for code in (*sources.SENTENCES, "built_in_climate_rough") if code != "source_named"
]
