"""Words among the results of money and emissions."""

from engine.messages.marks import Sentences, _

SENTENCES: Sentences = {
    # Why a figure is undefined. Each stands in its cell.
    "nothing_used": _("nothing is used on site"),
    "no_fuel_saved": _("no fuel is saved"),
    "no_cost": _("no cost"),
    "uneven_fuel_mix": _("the fuel mix does not add up to 100%"),
    "no_equity": _("no equity invested"),
    "no_emissions_cut": _("no known cut in emissions"),
    "no_energy_served": _("no energy is served"),
    "no_water_pumped": _("no water is pumped"),
    "no_debt": _("no debt"),
    "no_payment_due": _("none due"),
    "no_loan_cost": _("none: the loan's flows have no rate"),
    "no_net_saving": _("never: no yearly net saving"),
    "equity_never_earned": _("the equity is never earned back"),
    "no_extra_outlay": _("it costs no more to build than the base case"),
    "cost_never_earned": _("the cost is never earned back"),
    "rate_too_high": _("too high to work out"),
    "no_line_cost": _("no cost per km of line is given"),
    "nobody_connected": _("nobody is connected"),
    "among_undefined_draws": _("among the draws with no value"),
    "no_return": _("nothing is sold or spared"),
    "pays_without_income": _("none: it pays with no income from energy"),
    "no_grant_is_enough": _("no grant is enough: the income does not cover the later costs"),
    "no_load_yet": _("no load is entered"),
    "no_price": _("no price is given for {keys}"),
    "no_average_factor": _("no average factor is published for {country}"),
    "no_marginal_factor": _("no marginal factor is published for {country}"),
    # Remarks beside a figure.
    "grants_cover_equity": _("grants cover the equity"),
    "nothing_to_pay_back": _("nothing to pay back"),
    "payback_beyond_life": _("longer than the project's life"),
    "cheaper_than_any_line": _("the project is cheaper than the grid at any distance"),
    "pays_at_any_price": _("below zero: the project pays at any price"),
    "too_little_invested": _("too little is invested for a rate of return to say much: rely on the NPV"),
    "several_rates": _("the cash flow has several rates of return: rely on the NPV"),
    "target_among_several_rates": _("the cash flow has several rates of return, and the target is one of them"),
    "needs_no_grant": _("it meets the target with no grant"),
    "dips_for_good": _("the cumulative flow dips below zero again in year {year}, and ends below zero"),
    "dips_then_recovers": _(
        "the cumulative flow dips below zero again in year {year}, so the Summary gives a later payback, which lasts"
    ),
    "back_for_good": _(
        "for good: the money is back once before, but the cumulative flow dips below zero again in year {year}"
    ),
    # Where the emission factor came from.
    "no_base_case_emissions": _("There is no base case, so no emissions are counted as avoided"),
    "primary_batteries_not_counted": _("Primary batteries burn no fuel; making them is not counted"),
    "factor_stated": _("Stated by the user"),
    "ipcc_factors": _("IPCC 2006 fuel factors"),
    "country_factor_source": _("{country}: {source}"),
}
