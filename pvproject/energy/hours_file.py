"""A simulated year as a CSV file."""

import csv
import io
from datetime import timedelta

import numpy as np

from engine import Study, evaluate
from pvproject.energy.year_charts import YEAR_START
from pvproject.number_format import NumberFormat


def hours_csv(study: Study, numbers: NumberFormat, caution: str = "") -> str:
    """With semicolons and decimal commas for a user whose spreadsheet expects them.

    A caution heads an empty last column, so that the file is still a plain table.
    """
    year = evaluate(study).hours()
    columns = {
        "ghi_kw_m2": year.ghi_kw_m2,
        "plane_kw_m2": year.plane_kw_m2,
        "air_temp_c": year.air_temp_c,
        **year.account.flows,
        "state_of_charge": year.state_of_charge,
        "charged_kwh": year.charged_kwh,
    }
    if study.has_genset:
        columns |= {"genset_made_kwh": year.genset_made_kwh, "genset_dumped_kwh": year.genset_dumped_kwh}
    columns["month_used"] = year.month_used
    file = io.StringIO()
    writer = csv.writer(file, delimiter=";" if numbers.mark == "," else ",")
    last_heading, last_cell = ([caution], [""]) if caution else ([], [])
    writer.writerow(["month", "day", "hour", *columns, *last_heading])
    for hour, values in enumerate(np.column_stack(list(columns.values())).round(6).tolist()):
        time = YEAR_START + timedelta(hours=hour)
        figures = [f"{value:z.10g}".replace(".", numbers.mark) for value in values]
        writer.writerow([time.month, time.day, time.hour, *figures, *last_cell])
    return file.getvalue()
