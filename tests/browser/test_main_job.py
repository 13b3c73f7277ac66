import io

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.server import Server
from tests.studies import case


def test_neuquen_is_typed_kept_and_exported(visit, server):
    site, user = case("neuquen-retscreen")["site"], visit().sign_up("ana")
    user.open("clinic").tab("Solar Resource").type("name", "Neuquén mast").type("site.latitude_deg", "39 S", "68 W")
    user.type("array.slope_deg", 55, 0)
    user.type("site.ghi_kwh_m2_d.0", *site["ghi_kwh_m2_d"]).type("site.air_temp_c.0", *site["air_temp_c"])
    for left in reversed(range(user.page.locator("[data-remove]").count())):
        user.press("Remove")
        expect(user.page.locator("[data-remove]")).to_have_count(left)
    user.press("Add a load")
    expect(user.page.get_by_label("Appliance, row 1")).to_be_focused()
    for text in ("Station", "1", "500", "24", "7"):
        user.page.keyboard.type(text)
        user.page.keyboard.press("Tab")
    user.page.get_by_label("When it runs").select_option(label="Constant")
    user.tab("Energy Model").choose("array.module", "Mono-Si (2005)").choose("battery.chemistry", "Lead-acid")
    user.type("array.power_kwp", 1).type("array.array_losses", "10%").type("inverter.efficiency", 90)
    user.type("inverter.standby", 0)
    user.type("battery.autonomy_days", 2).type("battery.capacity_kwh", 60).type("battery.efficiency", 80)
    user.type("battery.controller_efficiency", 100).type("battery.max_depth_of_discharge", 40)
    user.type("battery.temperature_c", 25).choose("genset.enabled", "Yes")
    user.choose("genset.bus", "The battery's charger").type("genset.power_kw", "7,5")
    user.type("genset.fuel_per_kwh", 0.46).type("genset.charger_efficiency", 95)
    shown_kwh = user.number("energy.year.array_kwh")
    assert shown_kwh == pytest.approx(1404, rel=0.005)  # Table 3
    assert user.number("energy.year.fuel") == pytest.approx(2096, rel=0.015)

    server.close()
    server.start()
    user.page.goto(server.url)
    user.page.get_by_role("link", name="Neuquén mast").click()
    assert user.ready().tab("Energy Model").number("energy.year.array_kwh") == shown_kwh
    tab = openpyxl.load_workbook(io.BytesIO(user.download("Export to Excel")), data_only=True)["Energy Model"]
    assert [round(row[1]) for row in tab.values if row[0] == "Array energy"] == [shown_kwh]


def test_fast_typing_on_a_slow_server_loses_no_keystroke(visit, tmp_path, request):
    slow = Server(tmp_path, TEST_DELAY_S="0.7")
    request.addfinalizer(slow.close)
    user, values = visit(slow.url).open("neuquen").tab("Solar Resource"), [f"{10 + n}.{n + 11}" for n in range(12)]
    user.reach(user.cell("site.air_temp_c.0")).focus()
    for value in values:
        user.page.keyboard.type(value, delay=70)
        user.page.keyboard.press("Enter")
    user.saved().page.reload()
    assert [float(user.cell(f"site.air_temp_c.{n}").input_value()) for n in range(12)] == list(map(float, values))

    user.press("Add a load")
    user.page.keyboard.type("Big pump")
    user.page.keyboard.press("Tab")
    user.page.keyboard.type("12", delay=600)
    user.saved().page.reload()
    expect(user.page.get_by_label("Quantity, Big pump")).to_have_value("12")
    expect(user.page.locator("[data-remove]")).to_have_count(2)


def test_a_reply_leaves_the_focus_and_a_half_typed_number_alone(visit):
    user = visit().open("neuquen")
    user.cell("array.power_kwp").focus()
    user.page.keyboard.type("2.")
    assert user.number("energy.year.array_kwh") == pytest.approx(2 * 1404, rel=0.005)
    user.page.keyboard.type("5x")
    expect(user.page.get_by_text("“2.5x” is not a number")).to_be_visible()
    expect(user.cell("array.power_kwp")).to_be_focused()
    user.page.reload()
    expect(user.cell("array.power_kwp")).to_have_value("2.5x")
