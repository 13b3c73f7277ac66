"""Why a study is refused. Each follows the key or the label of the input at fault."""

from engine.messages.marks import Sentences, _

SENTENCES: Sentences = {
    "required": _("is required"),
    "not_a_number": _("must be a number"),
    "not_whole": _("must be a whole number"),
    "not_text": _("must be text"),
    "invalid_character": _("holds a character that is not valid text"),
    "empty_text": _("must not be empty"),
    "not_true_or_false": _("must be true or false"),
    "not_a_list": _("must be a list"),
    "not_an_object": _("must be an object of keys and values"),
    "not_valid": _("is not valid ({detail})"),
    "unknown_key": _("is not a known key"),
    "misspelt_key": _("is not a known key (did you mean {near}?)"),
    "out_of_range": _("must be {low:g} to {high:g}"),
    "not_a_choice": _("must be one of {choices:or}"),
    "text_too_long": _("must be at most {most:g} characters"),
    "wrong_length": _("must have {length:g} values"),
    "list_too_long": _("must have at most {most:g} rows"),
    "too_many_keys": _("has more than {most:,} keys, which no study needs"),
    "later_format": _("is {version}, but this release reads up to {latest}: upgrade PV Project"),
    "debt_outlives_project": _("the debt's term ({term_years:years}) must not pass the project's life ({life_years})"),
    "grace_fills_term": _(
        "the grace period ({grace_years:years}) lies within the loan's term ({term_years:years}), so it must be shorter"
    ),
    "contract_outlives_project": _(
        "the contract's term ({term_years:years}) must not pass the project's life ({life_years})"
    ),
    "debt_outlives_contract": _(
        "the term of the developer's loan ({term_years:years}) must not pass the contract's ({life_years})"
    ),
    "loans_above_cost": _("the loans together are {share:.1%} of the cost, and must not pass 100%"),
    "existing_array_needs_hours": _("must be hourly where the site already has its array"),
    "unknown_country_code": _("must be a three-letter country code, such as KEN, or WORLD"),
    "unknown_time_zone": _("must be the IANA name of a time zone, such as Europe/Madrid"),
    "not_an_upload": _("is not one of this project's uploads: import the file again"),
    # A tariff's months and hours.
    "not_months": _("must be months such as Jun-Aug, or Nov-Mar, Jul"),
    "not_days": _("must be days such as Tue-Fri, or Mon, Wed"),
    "unknown_month": _("must be months by English name or number, such as Jun-Aug or 6-8"),
    "not_times": _("must be times from and to, such as 6-9, 17-19"),
    "same_start_and_end": _("must not start and end at the same time: leave it empty for the whole day"),
    "am_or_pm_unclear": _("must say am or pm for both times, such as 4pm-9pm"),
    "not_half_hours": _("must start and end on the hour or the half hour"),
    "hour_beyond_day": _("must be times from 0 to 24"),
}
