import re
from contextlib import closing
from datetime import datetime

from playwright.sync_api import expect

from tests.engine.readers import samples
from tests.engine.readers.files.meters import office_kw
from tests.mock_services import MockServices
from tests.server import Server
from tests.web.dialogs import TABLE


def choose_file(user, data):
    user.page.set_input_files("[type=file]", {"name": "file.csv", "mimeType": "text/csv", "buffer": data})


def test_from_a_towns_name_to_an_npv(visit):
    user = visit().open("roof").tab("Solar Resource")
    before = user.page.locator(".headline").inner_text()
    user.page.get_by_label("Find a town").press_sequentially("sao paulo")
    user.press("São Paulo")
    expect(user.cell("site.name")).to_have_value(re.compile("São Paulo, .*Brazil"))
    assert user.saved().page.locator(".headline").inner_text() != before
    assert abs(user.tab("Financial Summary").number("finance.npv")) > 0
    expect(user.tab("GHG").result("emissions.source")).to_contain_text("Brazil")


def test_a_file_is_seen_before_it_is_applied_and_can_be_undone(visit):
    user = visit().open("neuquen").tab("Solar Resource")
    # So that the file is always chosen in the moment between the dialog opening and htmx settling it.
    user.page.evaluate("htmx.config.defaultSettleDelay = 60_000")
    user.press("Import a weather file")
    choose_file(user, TABLE.encode())
    expect(user.page.get_by_role("group", name="What was read")).to_contain_text("4.01")
    expect(user.cell("site.ghi_kwh_m2_d.0")).to_have_value("6.33")
    user.press("Use this climate")
    expect(user.cell("site.ghi_kwh_m2_d.0")).to_have_value("4.01")
    user.page.keyboard.press("Control+z")
    expect(user.cell("site.ghi_kwh_m2_d.0")).to_have_value("6.33")


def test_enter_takes_the_town_just_typed_and_never_an_older_one(visit):
    user = visit().open("roof").tab("Solar Resource")
    finder = user.page.get_by_label("Find a town")
    finder.fill("Lima")
    expect(user.page.locator(".found button").first).to_contain_text("Peru")
    finder.fill("Oslo")
    finder.press("Enter")
    expect(user.cell("site.name")).to_have_value(re.compile("Norway"))


def test_a_correction_sends_the_file_again_only_if_the_server_has_let_it_go(visit):
    user, sizes = visit().open("clinic").tab("Solar Resource"), []
    user.page.on("requestfinished", lambda sent: "import-" in sent.url and sizes.append(sent.all_headers()))
    user.press("Import or paste")
    choose_file(user, samples.lines(str(office_kw(time)) for time in samples.times(datetime(2021, 1, 1))))
    expect(user.page.get_by_label("The file's 1 January is a")).to_have_value("friday")
    user.shot("import-series")
    user.page.get_by_label("The unit of").select_option("w")
    expect(user.page.locator("#preview")).to_contain_text("peak of 0.0220 kW")
    user.page.locator("[name=kept]").evaluate("input => input.value = 'gone'")
    user.page.get_by_label("The unit of").select_option("mw")
    expect(user.page.locator("#preview")).to_contain_text("peak of 22,000 kW")
    has_file = [int(headers.get("content-length", 0)) > 10_000 for headers in sizes]
    assert has_file[1:4] == [True, False, False]


def test_the_preview_asks_above_the_columns_and_adds_those_that_share_a_role(visit):
    user = visit().open("clinic").tab("Solar Resource")
    preview = user.page.locator("#preview")
    user.press("Import or paste")
    rows = (f"{time},1,500,230,ok" for time in samples.times())
    choose_file(user, samples.lines("Time,Shop (kW),Flat (W),Voltage (V),Status", rows))
    expect(preview).to_contain_text("could be “Shop (kW)” or “Flat (W)”")
    user.shot("import-asks")
    user.page.get_by_label("What “Shop (kW)” is").select_option(label="Load")
    expect(preview.locator(".total")).to_contain_text("8,760 kWh a year")
    user.page.get_by_label("What “Flat (W)” is").select_option(label="Load")
    expect(preview.locator(".total")).to_contain_text("13,140 kWh a year")
    user.shot("import-added")
    user.page.get_by_label("The unit of “Shop (kW)”").select_option("w")
    expect(preview.locator(".total")).to_contain_text("4,389 kWh a year")
    user.page.set_viewport_size({"width": 375, "height": 740})
    user.shot("import-phone")
    assert user.page.locator("dialog[open]").evaluate("box => box.scrollWidth <= box.clientWidth")
    user.page.get_by_label("What “Shop (kW)” is").select_option(label="Not used")
    expect(preview.locator(".total")).to_contain_text("4,380 kWh a year")


def test_a_climate_is_looked_up_for_a_provisional_verdict_and_for_a_move(visit, tmp_path):
    with (
        MockServices() as mock,
        closing(Server(tmp_path, TEST_SERVICES=f"{mock.power_url} {mock.pvgis_url}")) as server,
    ):
        user = visit(server.url).open("house").tab("Solar Resource")
        user.shot("provisional")
        user.press("Look up the climate")
        expect(user.cell("site.ghi_kwh_m2_d.0")).to_have_value("6.3")
        expect(user.ready().page.locator("#provisional")).to_have_count(0)
        mock.modes = {"pvgis": "reanalysis"}
        user.page.get_by_label("Find a town").fill("Lodwar")
        user.page.keyboard.press("Enter")
        expect(user.cell("site.name")).to_have_value(re.compile("Lodwar"))
        expect(user.saved().cell("site.ghi_kwh_m2_d.0")).to_have_value("6.1")
        mock.mode, mock.modes = "busy", {}
        user.page.get_by_label("Find a town").fill("Kisumu")
        user.press("Kisumu")
        expect(user.page.locator("#notices")).to_contain_text("NASA POWER is busy")
        expect(user.page.locator("#provisional")).to_be_visible()
