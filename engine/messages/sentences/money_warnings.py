"""Warnings about the tariff, the prices, the costs and the funding."""

from engine.messages.marks import Advice, Sentences, _

_TARIFF_ROW_IN_DOUBT = _("One of the tariff's prices is missing or never charged, and should be confirmed.")
_EXPORTS_ASSUMED = _("The utility's price for exports is not known, so what they earn is assumed.")
_BASE_GENSET_IN_DOUBT = _("The genset used for comparison does not suit the demand, which distorts the savings.")
_LIFE_IN_DOUBT = _(
    "The cost of replacements is in doubt: one is counted every {every_years:.0f years}, but {part} lasts "
    "{life_years:.1f years}."
)

SENTENCES: Sentences = {
    # The tariff.
    "bills_above_real": Advice(
        _("Our bills come to {gap:.0%} above the real ones: check the prices and the tax"),
        _("The bills are in doubt: those worked out here come to {gap:.0%} above the real ones."),
    ),
    "bills_below_real": Advice(
        _("Our bills come to {gap:.0%} below the real ones: check the prices, the fixed charges and the tax"),
        _("The bills are in doubt: those worked out here come to {gap:.0%} below the real ones."),
    ),
    "rows_beyond_limit": _(
        "This list has {rows} rows, and the limit is {most}. All count, but no more can be added, and pages may be slow"
    ),
    "free_hours": Advice(
        _("No row gives a first price for {hours:, hours} a year, so that time is free"),
        _(
            "The price of electricity is in doubt: the tariff gives none for {hours:, hours} a year, "
            "so that time is free."
        ),
    ),
    "rate_never_charged": Advice(_("Never charged, since other rows hold in all of its hours"), _TARIFF_ROW_IN_DOUBT),
    "rate_makes_energy_free": Advice(
        _("This row has no times and no price, so it makes energy free"), _TARIFF_ROW_IN_DOUBT
    ),
    "no_mark_up": Advice(
        _(
            "The hourly prices average {mean:,.3g} a kWh, against a single price of {price:,.3g}: if they are a "
            "market's, add the supplier's margin, network charges and levies"
        ),
        _("The hourly prices have no mark-up, so the bills and the saving may be too low."),
    ),
    "exports_earn_full_price": Advice(
        _("While this is empty, exports earn the full price of electricity: enter the utility's price"),
        _EXPORTS_ASSUMED,
    ),
    "exports_earn_nothing": Advice(
        _("While this is empty, exports earn nothing: enter the utility's price"), _EXPORTS_ASSUMED
    ),
    # Prices. The client hears of a missing one in the verdict, and of samples in a caveat of their own.
    "price_missing": _("Enter this price: the verdict rests on it"),
    "samples_unconverted": _(
        "These prices are still samples in US dollars: {names}. Replace them, or type USD here and then convert"
    ),
    "fuel_is_free": Advice(
        _("The genset's fuel is counted as free"), _("The price of fuel is in doubt: the genset's is counted as free.")
    ),
    "two_fuel_prices": Advice(
        _("The base case buys the same fuel at another price: empty this cell to follow it"),
        _("The price of fuel is in doubt: the same fuel has one price with the project and another without."),
    ),
    "base_fuel_is_free": Advice(
        _("Enter the price of this fuel: until then the project saves nothing on it"),
        _("No price has been entered for the fuel burnt today, so no saving on it is counted."),
    ),
    "earns_nothing": Advice(
        _("No price is set for what the project delivers, so it earns nothing from it"),
        _("The savings are in doubt: no price is set for what the project delivers, so it earns nothing from it."),
    ),
    "earns_too_much": Advice(
        _("One year's energy is worth more than the whole project costs: check the prices' units"),
        _("The savings are in doubt: one year's energy is worth more than the whole project costs."),
    ),
    # The base case.
    "base_case_is_for_pumping": Advice(
        _("That base case is for pumping, so the stated cost per kWh is used"),
        _("The savings are in doubt: the supply chosen for comparison is a pump, so a stated cost per kWh is used."),
    ),
    "base_genset_short": Advice(
        _("By year {year} it would leave {unmet:.0%} of the demand unmet, which earns nothing"), _BASE_GENSET_IN_DOUBT
    ),
    "base_genset_oversized": Advice(
        _("Over ten times the peak load: so wasteful a genset flatters the project"), _BASE_GENSET_IN_DOUBT
    ),
    "base_upkeep_high": Advice(
        _("Far more than the base case's fuel: do its costs fit this demand?"),
        _("The upkeep of today's supply is far more than its fuel, and should be confirmed."),
    ),
    "no_emissions": Advice(
        _("No emissions figure and no GHG credit: {reason}"),
        _("The emissions avoided cannot be worked out, so no carbon credit is counted."),
    ),
    # Costs and replacements.
    "units_without_sizes": Advice(
        _("Some rows are priced per module or battery: give their sizes in the bill of materials"),
        _("Some costs are by the module or battery, whose size is not given, so they may be wrong."),
    ),
    "replacement_is_free": Advice(
        _("No initial cost has this name, so the replacement is counted as free"),
        _("A replacement has no price, so the costs are understated."),
    ),
    "genset_life_ignored": Advice(
        _("Ignored until a periodic cost per kW of genset has an empty interval"),
        _("The genset's running hours are not costed as wear, so a replacement may be missing."),
    ),
    "interval_too_long": Advice(
        _(
            "The battery lasts {life_years:.1f years} but is bought every {every_years:years}: empty this cell to "
            "follow its life"
        ),
        _LIFE_IN_DOUBT,
    ),
    "interval_rounded": Advice(
        _(
            "A replacement is counted every {every_years:.0f years}, but {part} lasts {life_years:.1f years}: "
            "replace it when worn out"
        ),
        _LIFE_IN_DOUBT,
    ),
    # Funding. The client hears of the loan's cover in a caveat of its own.
    "overfunded_with_loan": Advice(
        _("Grants and the loan fund {share:.0%} of the initial cost: make the loan a share of what the grants leave"),
        _("The funding is more than the cost: grants and the loan fund {share:.0%} of it."),
    ),
    "overfunded": Advice(
        _("The grants fund {share:.0%} of the initial cost, and the rest is counted as the owner's gain"),
        _("The grants fund {share:.0%} of the initial cost, and the rest is counted as the owner's gain."),
    ),
    "no_cash_for_loan": Advice(
        _("No year of the term leaves cash to repay a loan at this cover, so this loan is nil and the owner pays"),
        _("The project's cash supports no loan at the lender's cover, so the owner pays in its place."),
    ),
    "year_without_cash": Advice(
        _(
            "Year {year} leaves no cash, so its interest is added to the loan. Few lenders allow that: a reserve "
            "spreads a large replacement over the years before it"
        ),
        _("Year {year} leaves no cash for the loan, which few lenders allow."),
    ),
    "contract_ignored": _("A contract counts only for a new array, at one site, by which the client saves"),
    "contract_rises_twice": _(
        "The exchange rate's rise comes on top of this, so type only the rise in the contract's own currency"
    ),
    "lead_is_not_compared": _("The study does not have this way to pay, so the best one leads"),
    "no_price_suits_both": _("At no price do both sides gain: the developer needs more than the client can pay"),
    "thin_debt_cover": _(
        "The cash after tax in year {year} is {times:.2f} times the debt payment. Lenders usually ask for {least} times"
    ),
    "replacement_sinks_cover": _(
        "A replacement brings the cover down to {times:.2f} in year {year}, where lenders usually ask for {least}. A "
        "reserve for replacements would spread it"
    ),
    "no_debt_cover": _(
        "The cash in year {year} leaves nothing for the debt payment. Lenders usually ask for {least} times"
    ),
}
