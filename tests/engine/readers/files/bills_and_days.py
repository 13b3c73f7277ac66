"""Monthly bills and typical days, in several layouts."""

from tests.engine.readers import samples as s

KWH = [1000 + 100 * month for month in range(12)]
DAY_KW = [1 + hour / 10 for hour in range(24)]


def bills(header, row, order=range(12)):
    values = ({"name": s.MONTHS[m], "number": m + 1, "kwh": KWH[m], "days": s.DAYS[m]} for m in order)
    return s.lines(header, (row.format(**own, rest=own["kwh"] - 300, daily=own["kwh"] / own["days"]) for own in values))


BILLS = {
    "plain": bills("Month,Consumption (kWh)", "{name},{kwh}") + b"Total,18600",
    "from_july": bills("Mes;Consumo;Valor (R$)", "{number:02}/2023;{kwh};1.200,50", [*range(6, 12), *range(6)]),
    "days_and_peak": bills("Month,Days,Energy kWh,Peak kW", "{name},{days},{kwh},9"),
    "by_period": bills("Month,Peak kWh,Standard kWh,Off-peak kWh", "{name},100,{rest},200"),
    "with_total": bills("Month,Day kWh,Night kWh,Total kWh", "{name},{rest},300,{kwh}"),
    "daily": bills("Month,kWh/day", "{name},{daily:.6f}"),
    "grouped": bills("Monat;Verbrauch kWh;Kosten EUR", "{number};{kwh:,};310,25")
    .replace(b";1,", b";1.")
    .replace(b";2,", b";2."),
    "across": s.lines(",".join(["", *s.MONTHS]), ",".join(["kWh", *map(str, KWH)])),
    "bare": s.lines(map(str, KWH)),
    "whole_months": bills("From,To,kWh", "01/{number:02}/2023,{days}/{number:02}/2023,{kwh}"),
}


def day(header, row, hours=range(24)):
    return s.lines(header, (row.format(h=h, end=h + 1, kw=f"{DAY_KW[h]:.1f}", half=DAY_KW[h] / 2) for h in hours))


DAYS = {
    "from_0": day("Hour,Load kW", "{h},{kw}") + b"Total,51.6",
    "from_1": day("Heure;Puissance (kW)", "{end};{kw}"),
    "clock_from_6": day("Time,kW", "{h:02}:00,{kw}", [*range(6, 24), *range(6)]),
    "intervals": day("Time,kWh", "{h:02}:00-{end:02}:00,{kw}"),
    "hour_spans": day("Hours,kWh", "{h}-{end},{kw}"),
    "halves": day("Time,kWh", "{h}:00,{half:.2f}\n{h}:30,{half:.2f}"),
    "bare": day([], "{kw}"),
    "dated": day("Time,kW", "2023-05-17 {h:02}:00,{kw}"),
    "across": s.lines("Hour," + ",".join(map(str, range(24))), "kW," + ",".join(f"{kw:.1f}" for kw in DAY_KW)),
}
