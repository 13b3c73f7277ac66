"""What the optimiser, the second opinion and a programme have to say."""

from engine.messages.marks import Advice, Sentences, _

SENTENCES: Sentences = {
    # Why no design can be found. Each follows a key or a colon.
    "design_needs_price": _("the best design rests on a price that is still to be entered"),
    "no_array_helps": _("no size of array meets any of the demand: check {parts}"),
    "no_sun_to_design_for": _("there is no sun to design for"),
    "no_demand_to_design_for": _("there is no demand to design for"),
    "kept_arrays_take_all": _("the arrays that keep their size already take all that this allows"),
    "size_has_no_cost": _(
        "no initial cost follows the size of {part}, so a larger one looks free. Give it a price for each unit of "
        "size, under “Per” on the Cost Analysis"
    ),
    "the_array": _("the array"),
    # Notes on the best design.
    "target_missed": _("No design searched meets {target:percent}% of the demand. The most reliable is shown"),
    "target_and_days_missed": _(
        "No design searched meets {target:percent}% of the demand with at most {days:g days} of outage. "
        "The most reliable is shown"
    ),
    "needs_larger_array": _("It would take a larger array than was searched"),
    "larger_array_no_help": _("A larger array would not mend it: check {parts}"),
    "search_cut_short": _("This study is slow to run, so the search stopped early and a better design may exist"),
    "designs_lack_npv": _("A price is still to be entered, so no design has a net present value"),
    "tariffs_too_low": _(
        "It does not pay at these tariffs: “What makes it pay?” on the Financial Summary says what would"
    ),
    "best_does_not_pay": _("Even this design does not pay at these prices: its NPV is below zero"),
    "no_battery_pays": _("No battery pays at these prices. The best choice is to build nothing, which costs nothing"),
    "contract_price_held": _(
        "Each NPV is the client's in the way to pay that leads, less whatever a developer would fall short of its "
        "return. The contract's price is held, so another size needs a new offer"
    ),
    "expansion_follows": _("These are the sizes to build first. Each is followed by the expansion in year {year}"),
    "inverter_keeps_ratio": _(
        "Each design's inverter keeps the present ratio to the array, up to the size of any grid connection"
    ),
    "battery_on_ac_side": _(
        "No battery pays on the array's large inverter, which would draw its standby all year. In these designs the "
        "battery has a smaller inverter of its own, on the AC side: check that its price includes one"
    ),
    "inverter_fills_connection": _("The inverter is as large as the connection allows"),
    "array_fills_roof": _("The array fills the usable roof area"),
    "array_has_no_limit": _(
        "The array is the largest searched, and a larger one would earn more. Give the roof's area or a largest array "
        "to search up to that"
    ),
    "largest_searched": _("In the best design {part} is the largest searched, so a larger one may be better still"),
    "flat_npv": _(
        "The NPV is nearly flat here: investing {extra_cost:,.0f} {currency} more would add only {extra_npv:,.0f} "
        "{currency}. That is under {least:.0%} of it, so the smaller design is marked"
    ),
    # Why there is no price map.
    "not_a_map_input": _("“{name}” cannot be varied in this study. These can: {known}"),
    "bad_map_steps": _("a price map needs two different inputs, each with 1 to {most} values"),
    # What the hourly method says of a monthly study.
    "hourly_pays": Advice(
        _("Hour by hour the project pays: its net present value is {npv:,.0f} {currency}"),
        _(
            "These figures come from monthly averages, and a closer look changes the answer. "
            "Hour by hour the project pays: its net present value is {npv:,.0f} {currency}."
        ),
    ),
    "hourly_does_not_pay": Advice(
        _("Hour by hour the project does not pay: its net present value is {npv:,.0f} {currency}"),
        _(
            "These figures come from monthly averages, and a closer look changes the answer. "
            "Hour by hour the project does not pay: its net present value is {npv:,.0f} {currency}."
        ),
    ),
    "hourly_reliability": Advice(
        _("Hour by hour it meets {hourly:.1%} of the demand, not {monthly:.1%}, against a target of {target:percent}%"),
        _(
            "These figures come from monthly averages, and a closer look changes the answer. "
            "Hour by hour it meets {hourly:.1%} of the demand, not {monthly:.1%}, "
            "against a target of {target:percent}%."
        ),
    ),
    # Why a programme leaves a site out.
    "too_many_sized_sites": _("at most {most} sites are sized one by one: give it a standard design"),
    "no_such_design": _("no standard design is called “{name}”"),
    "design_name_repeated": _("several standard designs are called “{name}”"),
    "no_demand_to_scale": _("the study has no demand of its own to scale"),
    "demand_not_scalable": _("the study's demand cannot be scaled to this figure"),
}
