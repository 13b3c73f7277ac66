"""Drop-downs for choices, the study model's ranges for numbers, and hints as prompts, which do not print."""

from collections import defaultdict
from textwrap import shorten

from django.utils.translation import gettext as _
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from engine import Study
from engine.study import schema
from pvproject.sheets.declaring.layout import Input
from pvproject.workbook.grid import Book
from pvproject.workbook.styles import Look
from pvproject.workbook.tab import Placed

LONGEST_PROMPT = 255  # characters, beyond which Excel does not open the file


def add_validation(inputs: list[Placed], study: Study, book: Book, years: int) -> None:
    lists = book.add("Lists")
    lists.sheet.sheet_state = "hidden"
    rules: dict[str, DataValidation] = {}
    places = defaultdict(list)
    for placed in inputs:
        field, spec = placed.cell.field, schema().spec(placed.cell.key)
        assert isinstance(field, Input)
        if field.key not in rules:
            if field.choices:
                labels, column = list(field.options(study).values()), get_column_letter(len(rules) + 1)
                for row, label in enumerate(labels, 1):
                    slot = lists.at(row, len(rules) + 1)
                    slot.value, slot.look = str(label), Look("plain")
                rule = DataValidation("list", formula1=f"{lists.title}!${column}$1:${column}${len(labels)}")
            elif spec.kind in ("string", "array"):
                rule = DataValidation()
            else:
                high = years if field.key == "finance.life_years" else spec.high
                rule = DataValidation(
                    "whole" if spec.kind == "integer" else "decimal", str(spec.low), str(high), operator="between"
                )
                low_shown, high_shown = (
                    f"{(limit or 0) * field.scale:g}{'%' * (field.scale > 1)}" for limit in (spec.low, high)
                )
                rule.error = _("Must be {low} to {high}").format(low=low_shown, high=high_shown)
            rule.allow_blank, rule.showErrorMessage = spec.nullable, True
            if field.hint:
                rule.prompt, rule.showInputMessage = shorten(str(field.hint), LONGEST_PROMPT, placeholder="…"), True
            book.workbook[placed.target.tab].add_data_validation(rule)
            rules[field.key] = rule
        places[field.key].append(placed.target)
    for key, rule in rules.items():  # an input is one cell, or a column of them
        rule.add(f"{places[key][0].coordinate}:{places[key][-1].coordinate}")
