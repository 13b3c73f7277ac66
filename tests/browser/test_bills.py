from playwright.sync_api import expect

from tests.engine.grid_sites import KWH
from tests.web.dialogs import table


def test_a_supermarket_from_its_bills(visit):
    user = visit().sign_up("billy").open("roof").tab("Solar Resource & Load")
    user.choose("method", "Hourly").choose("demand.source", "Bills or a yearly total")
    user.choose("bills.building", "Supermarket").type("bills.annual_kwh", "365,000 kWh")
    assert user.number("demand.load_kwh_d") == 1000
    user.type("bills.opens_h", "7:30").saved()
    expect(user.cell("bills.opens_h")).to_have_value("7.5")
    user.shot("bills-yearly")
    user.paste(user.cell("bills.energy_kwh.0"), table("Month\tTotal (R)\tkWh\tDemand kVA", "{0}\t81000\t{1}\t80"))
    expect(user.cell("bills.power_factor")).to_be_visible()
    assert user.number("demand.load_kwh_d") == round(sum(KWH) / 365)
    assert user.number("demand.peak_ac_kw") == 76  # 80 kVA at 0.95
    user.worked_out().shot("bills-pasted")
