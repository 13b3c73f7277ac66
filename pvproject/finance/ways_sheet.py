"""The Ways to Pay sheet: a PPA or a lease, both sides' accounts, and how it compares with buying."""

from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from engine import Study
from pvproject.charts.model import Chart
from pvproject.finance import loans
from pvproject.finance.summary_sheet import income_tax
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import (
    Block,
    Choices,
    Figure,
    Input,
    Matrix,
    Output,
    Section,
    Sheet,
    Text,
    When,
    Years,
    always,
)
from pvproject.sheets.declaring.result_charts import Plot, bars, by_year
from pvproject.sheets.declaring.state import State

WAYS = {"cash": _("Cash"), "loan": _("Loan"), "ppa": _("PPA"), "lease": _("Lease")}
COLOURS = {"cash": "slate", "loan": "navy", "ppa": "sun", "lease": "green"}
KINDS = {"ppa": _("PPA: pay for each kWh"), "lease": _("Lease: pay by the month")}
IN_TODAYS_MONEY = _("After all payments and tax, in today's money.")

has_contract = when.is_set("has_contract")


def compares(way: str) -> When:
    return lambda study: way in study.ways_to_pay


def _leads(study: Study) -> Choices:
    """A way that the study has lost stays a choice while it is the one chosen."""
    offered = {way: label for way, label in WAYS.items() if way in (*study.ways_to_pay, study.contract.lead_with)}
    return {"best": _("Whichever is best"), **offered}


def _lead_with(label: Text, hint: Text) -> Input:
    return Input("contract.lead_with", label, "", hint, choices=_leads, when=has_contract, is_printed=False)


WAY_AT_RISK = _lead_with(_("Way to pay"), _("The one that the Summary leads with"))


OFFER = Section(
    _("The offer"),
    [
        Input("contract.kind", _("Kind of contract"), choices=KINDS),
        *Input(
            "contract.price_per_kwh",
            _("PPA price"),
            "{currency}/kWh",
            _("In the first year, on all that the PV delivers, less any battery's losses"),
        ).but_when(when.equals("contract.kind", "lease"), hint=_("To set a PPA on the same terms beside the lease")),
        *Input("contract.payment_per_month", _("Lease payment"), "{currency}/month", _("In the first year")).but_when(
            when.equals("contract.kind", "ppa"), hint=_("To set a lease on the same terms beside the PPA")
        ),
        Input(
            "contract.is_foreign",
            _("Fixed in the foreign currency"),
            "",
            _("The price is kept at today's exchange rate, and then rises with that currency"),
        ),
        Input("contract.escalation", _("Yearly rise"), "%", _("From year 2, in the contract's own currency")),
        Input("contract.years", _("Term"), "years", _("Then the plant is the client's"), follows="finance.life_years"),
        Input(
            "contract.transfer_price",
            _("Transfer price"),
            "{currency}",
            _("Paid in the term's last year, in that year's money"),
        ),
        _lead_with(_("Lead with"), _("The Summary, the risk analysis and the optimiser follow this way")),
    ],
    when=has_contract,
    manual="financing#a-ppa-or-lease",
)
DEVELOPER = Section(
    _("The developer"),
    [
        Input(
            "contract.developer.discount_rate",
            _("Return required"),
            "%",
            _("On its own money after tax, in this study's currency"),
            follows="finance.discount_rate",
        )
    ],
    when=has_contract,
    note=_("Its return, loan and tax decide the lowest price that it can offer. The client's figures do not change."),
    manual="financing#a-ppa-or-lease",
)
_PARTY = "contract.developer"
_borrows = when.all_of(has_contract, loans.borrows(_PARTY))
DEVELOPERS_TERMS: list[Block] = [
    Section(
        _("The developer's loan"),
        loans.main_loan(_PARTY),
        when=has_contract,
        folded=when.no(_borrows),
        manual="financing#repayment",
    ),
    Section(
        _("The developer's grace, repayment, currency and fees"),
        loans.lenders_terms(_PARTY),
        when=_borrows,
        folded=loans.has_plain_terms(_PARTY),
        manual="financing#repayment",
    ),
    loans.further_loans(_PARTY, _("The developer's further loans"), _borrows),
    income_tax(_PARTY, _("The developer's income tax"), has_contract),
]
_is_foreign = when.is_set("contract.is_foreign", f"{_PARTY}.has_foreign_loan")
# Unless the Financial Summary has it already.
EXCHANGE = replace(loans.EXCHANGE, when=when.all_of(has_contract, _is_foreign, when.no(loans.EXCHANGE.when)))

COMPARISON = Matrix(
    _("Ways to pay"),
    WAYS,
    [
        Output("ways.*.up_front", _("Up front"), "{currency}", _("After any grant, loan or purchase avoided.")),
        Output("ways.*.first_year_saving", _("Net saving, first year"), "{currency}", IN_TODAYS_MONEY),
        Output("ways.*.worst_year_saving", _("Net saving, worst year"), "{currency}", IN_TODAYS_MONEY),
        Output("ways.*.worst_year", _("Worst year"), "", _("That of the least net saving."), digits=0),
        Output(
            "ways.*.npv",
            _("Net present value"),
            "{currency}",
            _("Over the project's whole life, at the client's discount rate."),
            strong=True,
        ),
    ],
    line_when={way: compares(way) for way in WAYS},
    when=has_contract,
    place="side",
    note=_("Savings are after all payments and tax, in today's money."),
    manual="financing#comparing-the-ways-to-pay",
)


def _npv_chart(state: State) -> Chart:
    labels = {f"ways.{way}.npv": WAYS[way] for way in state.study.ways_to_pay}
    return bars(state, "{currency}", _("Net present value"), labels, "sun")


NPV_CHART = Figure(_("Net present value of each way"), _npv_chart, when=has_contract)
RUNNING_TOTALS = Figure(
    _("The client's cumulative cash flow, in today's money"),
    by_year(
        "{currency}",
        _("Year"),
        *(
            Plot(f"ways.{way}.cumulative_real", label, COLOURS[way], compares(way), is_line=True)
            for way, label in WAYS.items()
        ),
    ),
    when=has_contract,
)
LOAN_COST = Section(
    _("The client's loan against cash"),
    [
        Output(
            "ways.loan_cost",
            _("Cost of borrowing"),
            "%",
            _(
                "The rate at which the loan's cash flow is worth the same as a cash purchase's. It counts fees, tax "
                "and the exchange rate. The loan gains while this is below the discount rate."
            ),
            digits=1,
        )
    ],
    when=when.all_of(has_contract, compares("loan")),
    manual="financing#comparing-the-ways-to-pay",
)


def _band(kind: str, title: Text, unit: str) -> Section:
    key = f"contract.{kind}"
    return Section(
        title,
        [
            Output(f"{key}.lowest_price", _("Lowest for the developer"), unit, _("Its NPV is then zero.")),
            Output(f"{key}.highest_price", _("Highest for the client"), unit, _("The client's NPV is then zero.")),
            Output(
                f"{key}.matching_price",
                _("As good as buying"),
                unit,
                _("The client's NPV is then that of the better way to buy."),
            ),
            Output(f"{key}.developer.npv", _("Developer's NPV"), "{currency}", _("At the return that it requires.")),
            Output(f"{key}.developer.irr", _("Developer's IRR"), "%", _("On its own money, after tax."), digits=1),
        ],
        when=compares(kind),
        note=_("Both sides gain between the lowest and the highest."),
        manual="financing#a-ppa-or-lease",
    )


def _both_sides(kind: str, title: Text) -> Years:
    def flow(name: str, label: Text, how: Text) -> Output:
        return Output(f"contract.{kind}.{name}", label, "", how)

    return Years(
        title,
        [
            flow("client.saving", _("Client's saving"), _("On the bill or the base case, exports included.")),
            flow("payments", _("Paid to the developer"), _("The contract's payments, and the transfer price.")),
            flow("client.costs", _("Client's costs"), _("After the term: every cost, less credits and salvage.")),
            flow("client.tax", _("Client's tax"), _("On the saving, less the payments and costs.")),
            flow("client.cash_flows", _("Client's cash flow"), _("The saving − payments − costs − tax.")),
            flow("developer.costs", _("Developer's costs"), _("In the term: every cost, less credits and salvage.")),
            flow("developer.table.debt", _("Developer's debt service"), _("Interest + principal.")),
            flow(
                "developer.table.tax",
                _("Developer's tax"),
                _("On the payments, less costs, interest and depreciation."),
            ),
            flow(
                "developer.cash_flows",
                _("Developer's cash flow"),
                _("The payments − costs − debt service − tax. In year 0, what it puts in itself."),
            ),
        ],
        when=compares(kind),
        place="wide",
        folded=always,
        prints_folded=True,
        note=_("In each year's own money, with inflation."),
        manual="financing#a-ppa-or-lease",
    )


BY_YEAR = Years(
    _("The client's cash flow in each way, in today's money"),
    [
        Output(f"ways.{way}.cash_flows_real", label, "", IN_TODAYS_MONEY, when=compares(way))
        for way, label in WAYS.items()
    ],
    when=has_contract,
    place="wide",
    folded=has_contract,
    prints_folded=True,
    manual="financing#comparing-the-ways-to-pay",
)


BLOCKS: list[Block] = [
    OFFER,
    EXCHANGE,
    DEVELOPER,
    *DEVELOPERS_TERMS,
    COMPARISON,
    NPV_CHART,
    _band("ppa", _("The PPA's band of prices"), "{currency}/kWh"),
    _band("lease", _("The lease's band of payments"), "{currency}/month"),
    LOAN_COST,
    RUNNING_TOTALS,
    _both_sides("ppa", _("Both sides of the PPA")),
    _both_sides("lease", _("Both sides of the lease")),
    BY_YEAR,
]
SHEET = Sheet("ways-to-pay", _("Ways to Pay"), BLOCKS, when=has_contract)
