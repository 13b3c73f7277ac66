"""IronCalc: a formula engine that shares no code with LibreOffice, and recalculates much sooner than it loads."""

import pytest
from openpyxl.utils import coordinate_to_tuple

from tests.reports.office import place_of, typed_in


class SecondEngine:
    def __init__(self, export, folder):
        ironcalc = pytest.importorskip("ironcalc", reason="needs the ironcalc package")
        (path := folder / "ironcalc.xlsx").write_bytes(typed_in(export.data, {}, stale=b"<v>-1</v>"))
        self.export, self.model = export, ironcalc.load_from_xlsx(str(path), "en", "UTC")
        self.tabs = {tab["name"]: index for index, tab in enumerate(self.model.get_worksheets_properties())}
        self.model.evaluate()

    def _where(self, place):
        return self.tabs[place[0]], *coordinate_to_tuple(place[1])

    def at(self, place):
        return self.model.get_cell_value(*self._where(place))

    def __getitem__(self, key):
        return self.at(place_of(self.export.cells.placed[key].target))

    def type(self, values):
        self.type_at({place_of(self.export.cells.placed[key].target): value for key, value in values.items()})

    def type_at(self, values):
        for place, value in values.items():
            if value is None:
                self.model.clear_cell_contents(*self._where(place))
            elif isinstance(value, str):
                self.model.update_cell_with_text(*self._where(place), value)
            else:
                self.model.update_cell_with_number(*self._where(place), value)
        self.model.evaluate()
