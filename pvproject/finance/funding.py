"""Grants, and the table of sources and uses."""

from django.utils.translation import gettext_lazy as _

from pvproject.finance.base_case import has_alternative
from pvproject.languages.retelling import retold
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import Computed, Input, Output, Section, Text
from pvproject.sheets.declaring.lines import Line, Table
from pvproject.sheets.declaring.state import State
from pvproject.sheets.declaring.tables import align_digits, cell_of

AVOIDED = _(
    "The base case's initial cost × the share of the demand that the project serves. The owner would have spent it "
    "anyway, so the returns are on the rest."
)
PURCHASES = [
    (_("Genset purchase avoided"), when.base_case("genset")),
    (_("Engine pump purchase avoided"), when.base_case("engine_pump")),
    (_("Grid extension avoided"), when.base_case("grid_extension")),
    (_("Equipment purchase avoided"), when.no(when.base_case("genset", "engine_pump", "grid_extension"))),
]

FUNDING = Section(
    _("Funding"),
    [
        Input("finance.grants", _("Grants"), "{currency}", _("Received in year 0")),
        *(
            Output("finance.avoided_capital", label, "{currency}", AVOIDED, when=when.all_of(has_alternative, applies))
            for label, applies in PURCHASES
        ),
    ],
    leading=["avoided_capital"],
    manual="money#funding",
)


def sources_and_uses(state: State, table: Table) -> None:
    source, use = Output("", _("Sources"), "{currency}"), Output("", _("Uses"), "{currency}")
    share = Output("", _("Share"), "%", digits=1)
    table.columns = [source, share, use]
    finance, funding = state.study.finance, "finance.funding"
    loans: list[tuple[Text, str, str]] = [(_("Loan"), "finance.debt", f"{funding}.shares.debt")]
    if finance.more_loans:
        names = [retold(row.name) or _("Further loan") for row in finance.more_loans]
        numbered = enumerate([_("Main loan"), *names])
        loans = [(name, f"{funding}.loans.{at}", f"{funding}.loan_shares.{at}") for at, name in numbered]
    for label, amount, its_share in (
        (_("Grants"), f"{funding}.grants", f"{funding}.shares.grants"),
        *loans,
        (_("Owner's own money"), f"{funding}.owner_outlay", f"{funding}.shares.owner_outlay"),
    ):
        table.lines.append(Line(str(label), [cell_of(state, source, amount), cell_of(state, share, its_share), None]))
    uses = {"finance.initial_cost": _("Initial cost")}
    if finance.has_loans:
        uses["finance.construction_interest"] = _("Interest during construction")
        uses["finance.loan_fee"] = _("Lender's fee")
    uses[f"{funding}.left_over"] = _("Funding left over")
    for key, label in uses.items():
        table.lines.append(Line(str(label), [None, None, cell_of(state, use, key)]))
    totals = [cell_of(state, column, "finance.funding.total") for column in (source, use)]
    table.lines.append(Line(str(_("Total")), [totals[0], None, totals[1]], is_total=True))
    align_digits(table)


SOURCES_AND_USES = Computed(
    _("Sources and uses"),
    sources_and_uses,
    _("The owner pays what the grants and the loans leave of the cost. What is left over goes to the owner."),
    when=when.is_set("finance.grants", "finance.has_loans"),
    manual="money#funding",
)
