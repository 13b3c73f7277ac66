"""Filters for dates, units and stored words in the language that is spoken."""

from django import template

from pvproject.languages.catalogues import loaded, report_language
from pvproject.languages.retelling import retold
from pvproject.languages.units import shown_unit
from pvproject.phrases import day_and_month, labelled, long_date, moment, short_date

register = template.Library()
for each in (retold, shown_unit, labelled, long_date, short_date, day_and_month, moment):
    register.filter(each.__name__, each, expects_localtime=True)
register.filter("report_language", lambda study: loaded(report_language(study)))
