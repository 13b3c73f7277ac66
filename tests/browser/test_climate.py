import re

from playwright.sync_api import expect

from tests.web.test_climate import TABLE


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
    user.press("Import a weather file")
    user.page.set_input_files("[type=file]", {"name": "sun.csv", "mimeType": "text/csv", "buffer": TABLE.encode()})
    expect(user.page.locator("dialog table")).to_contain_text("4.01")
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
