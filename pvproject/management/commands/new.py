from argparse import ArgumentParser
from dataclasses import replace
from typing import Any

from engine import warm_up
from engine.messages import Message
from engine.world import read_positions, search
from pvproject.management.base import EngineCommand
from pvproject.number_format import NumberFormat
from pvproject.resource.tools.best_climate import best_climate
from pvproject.starting.jobs import JOBS
from pvproject.starting.rain import monthly_rain_mm
from pvproject.starting.starter import starter


class Command(EngineCommand):
    help = "Prints the study that the first page would start, with its sample answers."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", metavar="KIND", help=", ".join(JOBS))
        parser.add_argument("place", metavar="PLACE", nargs="+", help="a town, or coordinates")
        parser.add_argument("--anyway", action="store_true", help="print it even if no sensible design exists")
        parser.add_argument("--rain", type=float, metavar="MM", help="a year's, in place of the look-up's")
        parser.add_argument("--wet-months", default="", metavar="MONTHS", help="when it falls, such as Jun-Sep")

    def answer(self, **options: Any) -> Any:
        kind, town = options["kind"], " ".join(options["place"])
        if kind not in JOBS:
            raise ValueError(f"KIND must be one of {', '.join(JOBS)}")
        if not (places := search(town, 1)):
            raise ValueError(f"No town is called “{town}”. Try a larger one nearby, or coordinates")
        if len(read_positions(town)) > 1:
            raise ValueError(Message("angle_o_unclear", text=town))
        place = places[0]
        found = best_climate(place.latitude_deg, place.longitude_deg, use_cache=False, meanwhile=warm_up)
        climate = found.climate
        if options["rain"] is not None:
            climate = replace(climate, rain_mm=monthly_rain_mm(options["rain"], options["wet_months"]))
        started = starter(JOBS[kind], place, climate=climate)
        if started.objection and not options["anyway"]:
            offer = "Try a hybrid, or add --anyway" if kind == "stand-alone" else "Add --anyway to print it unsized"
            raise ValueError(f"{started.objection} {offer}")
        if words := started.in_words(NumberFormat()):
            self.stderr.write(words)
        if found.failure and climate.is_built_in:
            self.stderr.write(f"The built-in climate is used, so the results are provisional. {found.failure}.")
        if JOBS[kind].needs_rain and climate.rain_mm is None:
            self.stderr.write("No rain is counted, which flatters the savings. Give a year's with --rain.")
        return started.study.to_dict()
