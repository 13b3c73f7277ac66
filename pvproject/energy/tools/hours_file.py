"""A simulated year as a CSV file."""

import csv
import io

import numpy as np

from engine import Study, evaluate
from pvproject.number_format import NumberFormat


def hours_csv(study: Study, numbers: NumberFormat, caution: str = "") -> str:
    """With semicolons and decimal commas for a user whose spreadsheet expects them.

    A caution heads an empty last column, so that the file is still a plain table.
    """
    columns = evaluate(study).hours().to_dict()
    file = io.StringIO()
    writer = csv.writer(file, delimiter=";" if numbers.mark == "," else ",")
    last_heading, last_cell = ([caution], [""]) if caution else ([], [])
    writer.writerow([*columns, *last_heading])
    for values in np.column_stack(list(columns.values())).round(6).tolist():
        figures = [f"{value:z.10g}".replace(".", numbers.mark) for value in values]
        writer.writerow([*figures, *last_cell])
    return file.getvalue()
