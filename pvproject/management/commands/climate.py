from argparse import ArgumentParser
from dataclasses import replace
from pathlib import Path
from typing import Any

from engine import read_climate
from engine.messages import Message
from engine.readers import Climate, NeedsChoice, ReadError, read_angle
from engine.world import climate_at
from pvproject.management.base import EngineCommand, file_bytes
from pvproject.resource.tools.lookup import SERVICES, look_up


class Command(EngineCommand):
    help = "Prints the monthly climate in a weather file, or at a place."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, nargs="?", metavar="FILE")
        parser.add_argument("--at", nargs=2, metavar=("LAT", "LON"))
        parser.add_argument("--offline", action="store_true", help="use the built-in climate and ask no service")
        parser.add_argument("--service", choices=list(SERVICES), default="power")
        parser.add_argument(
            "--choose", action="append", default=[], metavar="NAME=VALUE", help="a column, a unit or time_zone"
        )

    def answer(self, **options: Any) -> Any:
        if bool(options["file"]) == bool(options["at"]):
            raise ReadError("Give either a FILE or --at LAT LON")
        if options["at"]:
            latitude, longitude = options["at"]
            return _at(latitude, longitude, None if options["offline"] else options["service"]).to_dict()
        choices = dict(choice.partition("=")[::2] for choice in options["choose"])
        try:
            return read_climate(file_bytes(options["file"]), choices).to_dict()
        except NeedsChoice as error:
            ways = [f"--choose {option.name}={'|'.join(option.choices) or 'NUMBER'}" for option in error.options]
            raise ReadError(f"{error} ({'; '.join(ways)})") from None


def _at(latitude: str, longitude: str, service: str | None) -> Climate:
    where = read_angle(latitude, "NS"), read_angle(longitude, "EW")
    built_in = climate_at(*where)
    try:
        return look_up(service, *where, use_cache=False) if service else built_in
    except ReadError as error:
        return replace(built_in, warnings=[Message("built_in_climate_used", cause=error.message), *built_in.warnings])
