"""Words among the results of energy and sizing."""

from engine.messages.marks import Sentences, _

SENTENCES: Sentences = {
    # Each stands in a cell, beside a figure or in place of one that is undefined.
    "worst_month_is_dark": _("the worst month has no sun"),
    "plant_hardly_used": _("the plant is hardly used"),
    "no_target_price": _("no target price is given"),
    "no_scoping_cost": _("no cost is given"),
    "no_factor_meets_price": _("no factor meets that price"),
    "smallest_plant_meets_price": _("with no fixed cost, even the smallest plant meets it"),
    "free_modules_miss_price": _("none: even free modules miss that price"),
    "no_module_efficient_enough": _("no module is efficient enough"),
    "no_cost_per_m2": _("no cost per m² is given"),
    "no_suggestion": _("no suggestion"),
    "no_cuts": _("no cuts"),
    "no_battery": _("no battery"),
    "no_critical_load": _("no critical load"),
    "too_weak_for_critical_load": _("the inverter or the battery is too weak for it"),
    "no_pv_delivered": _("nothing is delivered"),
    "without_demand": _("no demand"),
    "sun_on_array_unknown": _("the sun on the array is not known"),
    "not_metered": _("none"),
    "nothing_expected": _("nothing was expected"),
    "no_irradiation_given": _("no irradiation is given"),
    "within_chance": _("none: chance explains it"),
    "no_array": _("no array"),
    "outlasts_project": _("to the end"),
    "never_runs": _("never runs"),
    "no_limit": _("no limit"),
    "no_real_bills": _("the real bills add up to nothing"),
    "not_within": _("not within {years:years}"),
    # Where the data came from.
    "climate_typed": _("Entered by the user"),
    "uncertainty_not_stated": _("Not stated: as good as the user's own source"),
    "unnamed_file": _("A file"),
    "no_file_yet": _("None yet: import one"),
    "weather_from_file": _("The project's hourly file"),
    "weather_of_import": _("That of the imported array output"),
    "weather_made": _("A typical year made from the monthly means"),
}
