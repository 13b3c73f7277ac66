"""A pasted period has the times that its own row states, and no other's."""

import pytest

from engine.study import days_named, months_in
from tests.studies import example
from tests.web.conftest import stored
from tests.web.dialogs import pasted

OLD = [
    {"id": "a", "name": "Peak", "months": "Jun-Aug", "days": "weekdays", "hours": "6-9", "price": 4},
    {"id": "b", "name": "Night", "months": "Jan", "days": "sunday", "hours": "22-6", "price": 1},
]
PEAK, NIGHT = (tuple(row.values())[1:] for row in OLD)
PASTES = {
    "Period\tDays\tFrom\tTo\tPrice\nEvening\tMon-Fri\t17:00:00\t21:00:00\t3\nRest\tAll\t\t\t2": [
        ("Evening", "", "weekdays", "17:00:00-21:00:00", 3),
        ("Rest", "", "every_day", "", 2),
    ],
    "Période\tDe\tÀ\tHeure de début\tHeure de fin\tPrix\nHiver\tnov\tmars\t6\t9\t3": [
        ("Hiver", "nov-mars", "every_day", "6-9", 3)
    ],
    "Months\tFrom\tTo\tFrom\tTo\tRate\nAll\t6\t9\t10\t12\t3": [("", "All", "every_day", "6-9, 10-12", 3)],
    "Period\tPrice\nNight\t2\nPeak\t5": [(*NIGHT[:4], 2), (*PEAK[:4], 5)],
    "Period\tPrice\nFlat\t2": [("Flat", "", "every_day", "", 2)],
    "Day\t\tSat-Sun\t\t0\t3": [("Day", "", "weekend", "", 3), NIGHT],
    "Night\t\t\t0-5\t0\t3": [("Night", "", "every_day", "0-5", 3), NIGHT],
    "Period\tFrom\tPrice\nPeak\t17:00\t3": [PEAK, NIGHT],
    "Period\tFrom\tTo\tPrice\nHours or months\t6\t9\t3": [PEAK, NIGHT],
}


@pytest.mark.parametrize("text", PASTES)
def test_periods(ana, text):
    project = ana.create(example("house", tariff={"enabled": True, "energy_rates": OLD}, finance={"life_years": 2}))
    key = f"tariff.energy_rates.{stored(project, 'tariff.energy_rates.0.id')}.name"
    pasted(ana, project, key, text)
    rows = stored(project, "tariff.energy_rates")
    assert [tuple(row[name] for name in ("name", "months", "days", "hours", "price")) for row in rows] == PASTES[text]


def test_a_period_pasted_under_its_own_name_keeps_its_export_price(ana):
    old = [row | {"export_price": 0.5} for row in OLD]
    project = ana.create(example("house", tariff={"enabled": True, "energy_rates": old}, finance={"life_years": 2}))
    key = f"tariff.energy_rates.{stored(project, 'tariff.energy_rates.0.id')}.name"
    text = "Period\tHours\tPrice\nDay\t9-17\t2\nPeak\t17-21\t3"
    pasted(ana, project, key, text)
    rows = stored(project, "tariff.energy_rates")
    assert [(row["name"], row["export_price"]) for row in rows] == [("Day", None), ("Peak", 0.5)]


@pytest.mark.parametrize(
    ("kind", "texts"),
    [
        ("weekdays", "Mon-Fri|du lundi au vendredi|Lun–Vie|Seg-Sex|segunda-feira a sexta-feira"),
        ("weekend", "Sat-Sun|Sat & Sun|sam.-dim.|sábados y domingos|Sáb/Dom"),
        ("every_day", "All|Mon-Sun|Tous les jours|Todos los días|Todos os dias"),
        ("Tue-Fri", "Tue-Fri|du mardi au vendredi|martes a viernes|ter, qua, qui e sex"),
        (None, "Summer|Mon-Wed-Fri"),
    ],
)
def test_days_in_four_languages(kind, texts):
    assert {days_named(text) for text in texts.split("|")} == {kind}


def test_all_months_in_four_languages():
    for text in ("All", "All months", "Tous", "Toute l'année", "Todo", "Todos los meses", "Todo o ano", "Todo el año"):
        assert months_in(text) == list(range(12))


@pytest.mark.parametrize("heading", ["Charge\tTime\tRate\n", ""])
def test_a_tariff_pasted_over_one_price_makes_it_a_full_tariff(ana, heading):
    project = ana.create(example("house", tariff={"enabled": False}, finance={"life_years": 2}))
    text = f"{heading}Peak\t17-21\t0.4/kWh\nOff-peak\t21-17\t0.2/kWh\nMeter rent\t\t5/month"
    pasted(ana, project, "finance.energy_price_per_kwh", text)
    tariff = stored(project, "tariff")
    assert [(row["hours"], row["price"]) for row in tariff["energy_rates"]] == [("17-21", 0.4), ("21-17", 0.2)]
    assert (tariff["enabled"], tariff["fixed_per_month"], project.drafts) == (True, 5, {})


@pytest.mark.parametrize(
    ("lines", "factor", "tax"),
    [
        (
            "Ultrapassagem\t\t40\tR$/kW\nDemanda contratada\t\t180\tkW\nICMS\t\t20\t%\nPIS/COFINS\t\t5\t%",
            3,
            1 / 0.76 - 1,
        ),
        ("Exceeded capacity\t\t40\tR$/kW\nContracted demand\t\t180 kW\t\nVAT\t\t20\t%", 2, 0.2),
    ],
)
def test_a_contract_and_its_penalty_are_no_demand_charges(ana, lines, factor, tax):
    project = ana.create(example("house", tariff={"enabled": False}, finance={"life_years": 2, "currency": "BRL"}))
    text = "Posto\tHorário\tTarifa\tUnidade\nPonta\t17h às 20h\t2,28\tR$/kWh\nDemanda\t\t20\tR$/kW\n"
    pasted(ana, project, "finance.energy_price_per_kwh", f"{text}Iluminação pública\t\t85,40\tR$/mês\n{lines}")
    tariff = stored(project, "tariff")
    assert [row["price"] for row in tariff["demand_rates"]] == [20]
    cells = [tariff[name] for name in ("contracted_demand", "excess_price_factor", "fixed_per_month", "tax_rate")]
    assert cells == pytest.approx([180, factor, 85.4, tax])


def test_the_preview_has_the_users_decimal_mark(ana):
    project = ana.create(example("house", tariff={"enabled": False}, finance={"life_years": 2}))
    ana.client.defaults["HTTP_ACCEPT_LANGUAGE"] = "pt-BR"
    text = "Posto\tHorário\tTarifa\nPonta\t17h às 20h\t2,28614\nFora de ponta\t20h às 17h\t0,475"
    preview = ana.post(project, "paste/", key="finance.energy_price_per_kwh", id="a", text=text).text
    assert ">2,28614<" in preview and ">0,475<" in preview
