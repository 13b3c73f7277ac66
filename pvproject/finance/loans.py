"""The loans: their terms, for the owner or for a developer, and what a lender asks to see."""

from django.utils.translation import gettext_lazy as _

from engine.study import Currency, Study
from pvproject.phrases import Phrase
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import Field, Input, Output, Rows, Section, Text, When, Years

DEBT_BASES = {"cost": _("The cost to fund"), "cost_less_grants": _("What the grants leave")}
REPAYMENTS = {
    "annuity": _("Equal payments"),
    "equal_principal": _("Equal principal"),
    "sculpted": _("Sculpted to a cover"),
}
YIELDS = {"p50": _("P50, the expected yield"), "p90": _("P90, a poor year's yield")}


def _lacks_rate(study: Study) -> bool:
    """The foreign currency is named, and is not one that the study was converted from."""
    name = study.finance.foreign_currency
    return bool(name) and Currency(name=name).exchange_to(Currency.of(study.finance)) is None


def main_loan(party: str) -> list[Field]:
    """`party` is the key under which its inputs stand, such as `finance`."""
    return [
        *Input(f"{party}.debt_ratio", _("Debt ratio"), "%", _("The share that is borrowed")).but_when(
            when.is_set(f"{party}.is_sculpted"), hint=_("The most that is borrowed. The cover may allow less")
        ),
        Input(f"{party}.debt_rate", _("Interest rate"), "%"),
        Input(f"{party}.debt_term_years", _("Debt term"), "years"),
        Input(f"{party}.debt_basis", _("The debt ratio is a share of"), choices=DEBT_BASES),
    ]


def lenders_terms(party: str) -> list[Field]:
    is_sculpted = when.is_set(f"{party}.is_sculpted")
    return [
        Input(
            f"{party}.debt_repayment",
            _("Repayment"),
            "",
            _("Sculpted: the loan is sized by its cover, and its payments follow the cash"),
            choices=REPAYMENTS,
        ),
        Input(
            f"{party}.debt_cover",
            _("Cover that the lender asks"),
            "",
            _("Each year's cash ÷ its payment"),
            when=is_sculpted,
        ),
        Input(f"{party}.debt_sized_on", _("Sized on"), choices=YIELDS, when=is_sculpted),
        Input(f"{party}.debt_grace_years", _("Grace period"), "years", _("Of interest only, within the term")),
        Input(f"{party}.debt_is_foreign", _("In the foreign currency")),
        Input(f"{party}.debt_fee", _("Lender's fee"), "%", _("Of all the loans, paid at the start")),
        Input(
            f"{party}.construction_months",
            _("Time to build"),
            "months",
            _("Interest in this time joins the cost that is funded"),
        ),
        Input(
            f"{party}.replacement_reserve",
            _("Reserve for replacements"),
            "",
            _("Puts money by each year, so that a new inverter or battery does not sink one year's cover"),
        ),
    ]


def has_plain_terms(party: str) -> When:
    names = ("debt_grace_years", "debt_is_foreign", "debt_fee", "construction_months", "replacement_reserve")
    is_level = when.equals(f"{party}.debt_repayment", "annuity")
    return when.all_of(is_level, when.unused(*(f"{party}.{name}" for name in names)))


def borrows(party: str) -> When:
    """It has a main loan, or rows for further loans, even if those are still to be filled in."""
    return when.is_set(f"{party}.debt_ratio", f"{party}.more_loans")


def further_loans(party: str, title: Text, applies: When) -> Rows:
    row = f"{party}.more_loans.*"
    return Rows(
        title,
        f"{party}.more_loans",
        [
            Input(f"{row}.name", _("Lender")),
            Input(f"{row}.share", _("Share"), "%"),
            Input(f"{row}.rate", _("Interest rate"), "%"),
            Input(f"{row}.term_years", _("Term"), "years"),
            Input(f"{row}.grace_years", _("Grace"), "years"),
            Input(f"{row}.is_foreign", _("Foreign")),
        ],
        add=_("Add a loan"),
        when=applies,
        folded=when.unused(f"{party}.more_loans"),
        note=_("Each share is of the same amount as the debt ratio. These loans are repaid in equal payments."),
        manual="financing#repayment",
    )


has_loans, has_plain_loan = when.is_set("finance.has_loans"), has_plain_terms("finance")
has_reserve = when.all_of(has_loans, when.is_set("finance.replacement_reserve"))

LOAN = Section(
    _("Loan"),
    [
        *main_loan("finance"),
        Output("finance.net_cost", _("Cost to fund"), "{currency}", _("The initial cost, less any purchase avoided.")),
        Output(
            "finance.debt",
            _("Debt"),
            "{currency}",
            _(
                "All the loans. Each is its share of the cost to fund with the interest during construction, or of "
                "what grants leave of that. A sculpted loan is at most the present value of its cash ÷ the cover."
            ),
        ),
        *Output(
            "finance.debt_payment",
            _("Debt payment"),
            "{currency}/yr",
            _("A level annuity: debt × i ÷ (1 − (1 + i)^−term)."),
        ).but_when(
            when.unused("finance.has_level_payments"),
            label=_("Highest debt payment"),
            how=_("Interest and principal of all the loans, in the year when they are most."),
        ),
        Output(
            "finance.debt_service_coverage",
            _("Debt service coverage, before tax"),
            "",
            _(
                "The worst year's cash before debt service and tax ÷ its debt payment. Periodic costs count, or else "
                "what is put by for them."
            ),
            digits=2,
        ),
    ],
    folded=when.no(borrows("finance")),
    leading=["debt_ratio", "debt_rate", "debt_term_years", "debt", "debt_payment", "debt_service_coverage"],
    manual="financing#repayment",
)
TERMS = Section(
    _("Grace, repayment, currency and fees"),
    lenders_terms("finance"),
    when=borrows("finance"),
    folded=has_plain_loan,
    leading=[],
    manual="financing#repayment",
)
FOREIGN_CURRENCY = [
    Input("finance.foreign_currency", _("Foreign currency"), "", _("Such as USD. Type an amount in it as 600 USD")),
    Input(
        "finance.foreign_rate",
        _("Its price today"),
        "{currency}",
        _("Converts an amount as you type it. Those already typed stay as they are"),
        when=_lacks_rate,
        is_printed=False,
    ),
    Input("finance.foreign_inflation", _("Its inflation"), "%"),
    Input(
        "finance.devaluation",
        _("Yearly rise in its price"),
        "%",
        _("Empty: the gap between the two inflations"),
        follows="finance.devaluation_used",
    ),
]
EXCHANGE = Section(
    _("Foreign currency"),
    FOREIGN_CURRENCY,
    when=when.is_set("finance.has_foreign_loan"),
    manual="financing#a-foreign-currency",
)
FOREIGN_COSTS = Section(
    _("Costs in a foreign currency"),
    FOREIGN_CURRENCY,
    when=when.no(EXCHANGE.when),
    folded=when.unused("prices_in_foreign_currency"),
    note=_("Name the currency, and each list of costs gets a column to mark the rows that follow it."),
    manual="financing#a-foreign-currency",
)


def _covers(case: str, least: Text, mean: Text, how: Text | Phrase) -> list[Output]:
    of_all = _("All the cash of the years with a payment ÷ all the payments.")
    return [
        Output(f"finance.lender.{case}.least_cover", least, "", how, digits=2),
        Output(f"finance.lender.{case}.mean_cover", mean, "", of_all, digits=2),
    ]


CASH = _("Income − costs − what goes into the reserve − tax. Tax is left out where losses flow through to the owner.")
LEAST = Phrase(_("The worst year's cash after tax ÷ its debt service. Lenders usually ask for {least}."), least=1.2)
AT_P90 = _("With the same loans, and the income from PV lower in every year by the gap from P50 to P90.")
LENDER = Section(
    _("For the lender"),
    [
        *_covers("p50", _("Least cover"), _("Mean cover"), LEAST),
        *_covers("p90", _("Least cover at P90"), _("Mean cover at P90"), AT_P90),
        Output(
            "finance.irr_from_building",
            _("Equity IRR, paid as building starts"),
            "%",
            _("After tax, with the owner's money paid in at the start of the time to build."),
            digits=1,
            when=when.all_of(when.returns, when.is_set("finance.construction_months")),
        ),
    ],
    when=has_loans,
    folded=has_plain_loan,
    manual="financing#cover",
)
NONE_DUE = _("none due")
SCHEDULE = Years(
    _("Debt schedule"),
    [
        Output("finance.table.interest", _("Interest"), "", _("The rate × what was owed a year before.")),
        Output("finance.table.principal", _("Principal"), "", _("What the year's payments take off the loans.")),
        Output(
            "finance.lender.exchange_loss",
            _("Exchange loss"),
            "",
            _("What the foreign currency's rise adds to the interest and principal, which are at today's rate."),
            when=when.is_set("finance.has_foreign_loan"),
        ),
        Output(
            "finance.table.debt",
            _("Debt service"),
            "",
            _("Interest + principal, at that year's exchange rate for a foreign loan."),
        ),
        Output("finance.table.balance", _("Still owed"), "", _("At the year's end, and at today's exchange rate.")),
        Output(
            "finance.lender.reserve_balance",
            _("In the reserve"),
            "",
            _("At the year's end. It earns no interest."),
            when=has_reserve,
        ),
        Output("finance.lender.p50.cash", _("Cash available"), "", CASH),
        Output(
            "finance.lender.p50.cover",
            _("Cover"),
            "",
            _("Cash available ÷ debt service."),
            digits=2,
            if_undefined=NONE_DUE,
        ),
        Output("finance.lender.p90.cover", _("Cover at P90"), "", AT_P90, digits=2, if_undefined=NONE_DUE),
    ],
    when=has_loans,
    folded=has_plain_loan,
    last_year=lambda study: max(term for term, _grace in study.finance.loans_in_use("finance").values()),
    place="wide",
    manual="financing#cover",
)
LOAN_BLOCKS = [LOAN, TERMS, further_loans("finance", _("Further loans"), borrows("finance")), EXCHANGE, LENDER]
