from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from engine import evaluate
from engine.readers.study_file import read_study
from pvproject.management.base import EngineCommand, file_bytes
from pvproject.reports.workbook import workbook_bytes


class Command(EngineCommand):
    help = "Prints the results of a study file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("study", type=Path, metavar="STUDY.json")
        parser.add_argument("--xlsx", type=Path, metavar="OUT.xlsx", help="also write the workbook")

    def answer(self, **options: Any) -> Any:
        study = read_study(file_bytes(options["study"]))
        if options["xlsx"]:
            options["xlsx"].write_bytes(workbook_bytes(study))
        return evaluate(study).to_dict()
