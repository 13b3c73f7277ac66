"""The workbook's first tab: the findings as they were exported, and the figures and charts that follow the inputs."""

import io
import math
from itertools import zip_longest
from operator import attrgetter

from django.utils.translation import gettext as _
from openpyxl.drawing.image import Image
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, OneCellAnchor
from openpyxl.drawing.xdr import XDRPositiveSize2D
from openpyxl.utils.units import pixels_to_EMU, pixels_to_points

from engine import Study
from engine.programme import ProgrammeResults
from pvproject.energy.results import ENERGY_CHART, WATER_CHART
from pvproject.finance import ways_sheet
from pvproject.finance.summary_sheet import CHART, REAL_CHART
from pvproject.languages.retelling import retold
from pvproject.phrases import labelled
from pvproject.projects.storage.store import kind_of
from pvproject.report.prose.overview import Overview, overview
from pvproject.sheets.declaring import key_figures, when
from pvproject.sheets.declaring.layout import Output, Section
from pvproject.sheets.declaring.registry import NAME
from pvproject.sheets.declaring.state import State
from pvproject.sheets.declaring.tables import table_of
from pvproject.workbook.grid import Book, Slot
from pvproject.workbook.pages import PORTRAIT
from pvproject.workbook.styles import size_of
from pvproject.workbook.tab import Tab

_LOGO_PIXELS = (190, 64)  # at most
_LOGO_RIGHT_PIXELS = 208  # within the last column
_RESULTS = [
    key_figures.ENERGY_COST.only(when.no(when.sparing)),
    key_figures.CONNECTION_COST.only(when.no(when.returns)),
    key_figures.LIFE_CYCLE_COST.only(when.no(when.returns)),
    key_figures.ARRAY_ENERGY.only(when.sparing),
    key_figures.DELIVERED.only(when.on_grid),
    key_figures.WATER,
    key_figures.SOLAR_SHARE,
    key_figures.FUEL.only(when.no(when.customers)),
    key_figures.LIFE_SOLAR_SHARE,
    key_figures.MEAN_FUEL,
    key_figures.ENERGY_COST.only(when.sparing, when.no(when.hybrid)),
    key_figures.WATER_COST,
    *key_figures.RETURNS,
    key_figures.BILL_WITHOUT,
    key_figures.BILL_WITH,
]


def summary_tab(
    book: Book, state: State, programme: ProgrammeResults | None, firm: str, logo: bytes
) -> tuple[Tab, Slot]:
    """The tab, and the cell of its verdict."""
    tab, said = Tab(book, _("Summary"), state, [27, 9, 9, 10, 29, 30], PORTRAIT), overview(state, programme)
    heading = _letterhead(tab, said.verdict, logo)
    risk = f"{said.risk}." if said.risk else ""
    tab.as_exported(
        _("Findings, as exported"), [text for text in (said.provisional, said.explanation, said.rests_on, risk) if text]
    )
    if state.study.report.recommendation:
        tab.as_exported(_("Recommendation, as exported"), [state.study.report.recommendation])
    if programme:
        figures = [labelled(each.label, ", ".join(filter(None, [each.text, each.note]))) + "." for each in said.figures]
        tab.as_exported(_("The programme, as exported"), figures)
    else:
        _live_figures(tab, state)
    _contrasts(tab, said)
    if said.saving:
        words = " ".join(f"{term.sign} {term.amount} {term.label}" for term in said.saving).strip()
        tab.as_exported(_("What the first year brings, as exported"), [f"{words}."])
    if said.caveats:
        tab.as_exported(_("Before you decide, as exported"), said.caveats)
    if state.study.report.notes:
        tab.paragraphs(_("Remarks"), [retold(state.study.report.notes)])
    if firm:
        tab.paragraphs(_("Prepared by"), [firm])
    return tab, heading


def _live_figures(tab: Tab, state: State) -> None:
    """A programme has none, since they would be those of a system that no site gets."""
    charts = [chart for chart in (ENERGY_CHART, WATER_CHART, CHART, REAL_CHART) if chart.when(state.study)]
    if state.evaluation.missing_prices:
        charts = [chart for chart in charts if chart not in (CHART, REAL_CHART)]
    sections = [_design(state.study), _results(state.study)]
    if state.study.has_contract and not state.evaluation.missing_prices:
        sections.insert(0, _ways_to_pay())
        charts = [ways_sheet.NPV_CHART, charts[0], ways_sheet.RUNNING_TOTALS]
    elif state.study.ways_to_pay and not state.evaluation.missing_prices:
        sections.append(_ways_to_pay())
    for blocks in zip_longest(sections, charts):
        tab.block(*(table_of(block, state, "summary") if block else None for block in blocks))


def _letterhead(tab: Tab, verdict: str, logo: bytes) -> Slot:
    """The logo takes the last column, at the right of the verdict."""
    heading = tab.across(tab.row, 1, verdict, "verdict", last=len(tab.widths) - bool(logo))
    # The verdict on changed inputs may be the longer.
    tab.make_room(tab.row, "\n", 1, size_of("verdict"))
    if logo:
        picture = Image(io.BytesIO(logo))
        scale = min(_LOGO_PIXELS[0] / picture.width, _LOGO_PIXELS[1] / picture.height, 1)
        width, height = (max(side * scale, 1) for side in (picture.width, picture.height))
        corner = AnchorMarker(len(tab.widths) - 1, pixels_to_EMU(_LOGO_RIGHT_PIXELS - width), tab.row - 1, 0)
        picture.anchor = OneCellAnchor(corner, XDRPositiveSize2D(pixels_to_EMU(width), pixels_to_EMU(height)))
        tab.sheet.add_image(picture)
        tab.heights[tab.row] = max(tab.heights[tab.row], math.ceil(pixels_to_points(height)))
    tab.row += 1
    tab.gap()
    return heading


def _design(study: Study) -> Section:
    people = {"site.name": _("Place"), "report.client": _("Client"), "report.consultant": _("Consultant")}
    people |= {"report.reference": _("Reference"), "report.revision": _("Revision")}
    names = [Output(key, label) for key, label in people.items() if attrgetter(key)(study)]
    figures = [each.worded_for(study) for each in (*key_figures.SIZES, key_figures.INITIAL_COST)]
    return Section(kind_of(study).label, [NAME, *names, *figures])


def _ways_to_pay() -> Section:
    """The whole table is too wide for this tab, and stands on its own."""
    figures = [
        Output(f"ways.{way}.{name}", words.format(way=label), "{currency}", when=ways_sheet.compares(way))
        for name, words in (("npv", _("{way}: net present value")), ("up_front", _("{way}: up front")))
        for way, label in ways_sheet.WAYS.items()
    ]
    return Section(_("Ways to pay"), figures)


def _results(study: Study) -> Section:
    return Section(_("Headline results"), [each.worded_for(study) for each in _RESULTS])


def _contrasts(tab: Tab, said: Overview) -> None:
    if said.contrasts:
        rows = [(each.label, each.today, each.project) for each in said.contrasts]
        tab.two_cases(_("What changes, as exported"), (said.today_heading, _("With the project")), rows)
