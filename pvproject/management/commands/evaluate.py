from argparse import ArgumentParser
from pathlib import Path
from typing import Any

import django

from engine import Study, evaluate, read_climate
from engine.data_folder import LANGUAGES
from pvproject.management.base import EngineCommand, file_bytes


class Command(EngineCommand):
    help = "Prints the results of a study file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("study", type=Path, metavar="STUDY.json")
        parser.add_argument("--weather", type=Path, metavar="FILE", help="take the site and its climate from this file")
        parser.add_argument("--xlsx", type=Path, metavar="OUT.xlsx", help="also write the workbook")
        parser.add_argument("--docx", type=Path, metavar="OUT.docx", help="also write the report, as a Word file")
        parser.add_argument("--language", choices=LANGUAGES, help="of those two, in place of the study's own")

    def answer(self, **options: Any) -> Any:
        study = self.study(options["study"])
        if options["weather"] or options["xlsx"] or options["docx"]:
            django.setup()  # the application is slow to load, so each option imports what it needs of it
        if options["weather"]:
            study = _with_weather(study, options["weather"])
        if options["language"]:
            study = study.with_inputs({"report.language": options["language"]})
        if options["xlsx"]:
            from pvproject.workbook.export import Export

            options["xlsx"].write_bytes(Export(study).data)
        if options["docx"]:
            from pvproject.word.export import report_of_study, word_bytes

            options["docx"].write_bytes(word_bytes(report_of_study(study)))
        return evaluate(study).to_dict()


def _with_weather(study: Study, file: Path) -> Study:
    """Whatever the file lacks stays as the study has it, but for the old climate's diffuse light."""
    from pvproject.resource.tools.previews import place_moved_to, site_choices

    climate, document = read_climate(file_bytes(file), site_choices(study)), study.to_dict()
    document["site"] |= {
        key: value for key, value in climate.to_dict().items() if key in document["site"] and value is not None
    }
    document["site"]["diffuse_kwh_m2_d"] = climate.diffuse_kwh_m2_d
    document["site"] |= {
        "climate_counts_terrain": climate.counts_terrain,
        "climate_is_built_in": False,
        "climate_error": climate.error,
        "climate_is_edited": False,
    }
    if study.site.utc_offset_h is not None and (place := place_moved_to(study, climate)):
        document["site"] |= {"utc_offset_h": place.utc_offset_h, "time_zone": study.site.time_zone and place.time_zone}
    document["series"]["weather"] = climate.hourly
    return Study.from_dict(document)
