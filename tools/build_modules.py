"""Build fixtures/tables/modules.csv.gz from the CEC module list that pvlib ships.

python -m tools.build_modules
"""

import csv
import gzip
import io
from pathlib import Path

import pvlib

from engine.sizing.catalogue import TABLE

SOURCE = Path(pvlib.__file__).parent / "data/sam-library-cec-modules-2019-03-05.csv"


def main() -> None:
    with SOURCE.open(encoding="utf-8") as file:
        modules = list(csv.DictReader(file))[2:]  # after the units and SAM's names
    writer = csv.writer(text := io.StringIO(), lineterminator="\n")
    for module in sorted(modules, key=lambda module: -float(module["STC"])):
        vmp, imp, isc, area, noct, gamma, alpha = (
            float(module[name]) for name in ("V_mp_ref", "I_mp_ref", "I_sc_ref", "A_c", "T_NOCT", "gamma_r", "alpha_sc")
        )
        efficiency = vmp * imp / area / 1000
        # A few rows have slips of the pen that no real module could match.
        if 0.03 < efficiency < 0.25 and 0 < -gamma < 1 and -0.002 < alpha / isc < 0.006 and 20 < noct < 80:
            figures = (vmp, imp, isc, round(efficiency, 3), noct, round(-gamma / 100, 5), round(alpha / isc, 5))
            writer.writerow(
                [" ".join(module["Name"].replace("_", " ").split()), *(f"{figure:g}" for figure in figures)]
            )
    TABLE.write_bytes(gzip.compress(text.getvalue().encode(), mtime=0))


if __name__ == "__main__":
    main()
