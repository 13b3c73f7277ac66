"""A monthly climate in several layouts, and ways in which a file is saved again."""

import gzip

import numpy as np

from tests.engine.readers import samples as s

RESAVINGS = {
    "gzip": gzip.compress,
    "zip": lambda data: s.zipped({"readme.txt": "Hello", "__MACOSX/._a.csv": b"\0\5", "a.dat": data}),
    "windows": lambda data: data.decode().replace("\n", "\r\n").encode("cp1252"),
    "mac": lambda data: data.decode().replace("²", "2").replace("\n", "\r").encode("mac_roman"),
    "utf16_tabs": lambda data: data.decode().replace(",", "\t").encode("utf-16"),
    "utf16_unmarked": lambda data: data.decode().encode("utf-16-be"),
    "semicolons": lambda data: data.replace(b",", b";").replace(b".", b","),
    "padded": lambda data: data.replace(b"\n", b",,\n"),
    "xlsx": lambda data: s.workbook([line.split(",") for line in data.decode().splitlines()]),
}
FRENCH = "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc."
SUMS = [light * days for light, days in zip(s.GHI, s.DAYS, strict=True)]
TABLES = {
    "french": s.month_table("Mois,Irradiation globale,Température", FRENCH.split()),
    "numbers_backwards": s.month_table("Monat,Globalstrahlung,Temp", range(12, 0, -1), s.GHI[::-1], s.TEMP[::-1]),
    "dates": s.month_table(names=[f"01/{month:02}/2021" for month in range(1, 13)]),
    "sums": s.month_table("Lodwar\n\nMonth,GHI kWh/m2,T", light=SUMS) + b"Total,1333,8.5",
    "mj_fahrenheit": s.month_table(
        "Month,GHI (MJ/m2/d),Air (°F)", s.MONTHS, np.array(s.GHI) * 3.6, np.array(s.TEMP) * 1.8 + 32
    ),
    "grouped_wh": s.lines("Month;GHI Wh/m2/d;Temp", (f"{s.MONTHS[m]};{s.GHI[m]:.3f};{s.TEMP[m]}" for m in range(12))),
    "cyrillic": s.month_table("Месяц,Радиация,Температура", range(1, 13)).decode().encode("cp1251"),
    "across": s.workbook(
        [["Notes"]],
        [
            ["Site"],
            [],
            [None, *s.MONTHS, "Year"],
            ["Tmax", *[30] * 13],
            ["Temp °C", *s.TEMP, 8],
            ["DNI", *[5] * 13],
            ["GHI", *s.GHI, 3],
        ],
    ),
}
