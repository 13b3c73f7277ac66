"""It must feel like a spreadsheet, for everyone."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import serious

SHEETS = ["Solar Resource", "Energy Model", "Cost Analysis", "GHG Analysis", "Financial Summary", "Sensitivity & Risk"]


def test_keys_move_restore_undo_and_redo(visit):
    user = visit().open("neuquen").tab("Solar Resource")
    keys, sun = user.page.keyboard, user.cell("site.ghi_kwh_m2_d.0")
    user.reach(sun).focus()
    for key, lands in [
        ("ArrowRight", "air_temp_c.0"),
        ("Enter", "air_temp_c.1"),
        ("Shift+Tab", "ghi_kwh_m2_d.1"),
        ("ArrowUp", "ghi_kwh_m2_d.0"),
    ]:
        keys.press(key)
        expect(user.cell(f"site.{lands}")).to_be_focused()
    keys.type("5,25", delay=300)
    keys.press("Escape")
    expect(sun).to_have_value("6.33")
    keys.type("4,5", delay=300)
    keys.press("Enter")
    expect(sun).to_have_value("4.5")
    for key, value in [("Control+z", "6.33"), ("Control+y", "4.5")]:
        keys.press(key)
        expect(sun).to_have_value(value)
    user.saved().page.reload()
    expect(sun).to_have_value("4.5")


@pytest.mark.parametrize("title", SHEETS)
def test_enter_walks_down_every_sheet_and_changes_nothing(visit, title):
    user = visit().open("neuquen").tab(title)
    user.page.evaluate("document.querySelectorAll('.block > details').forEach(each => each.open = true)")
    user.page.locator("#sheet [id^=c-]").first.focus()
    visited = set()
    for _ in range(5):
        visited.add(user.page.evaluate("document.activeElement.id"))
        user.page.keyboard.press("ArrowDown")
    assert len(visited) >= 3 and user.saved().page.locator("#live").get_attribute("data-version") == "0"


def test_a_table_is_copied_out_and_pasted_back(visit):
    user = visit().open("neuquen").tab("Solar Resource")
    lines = copied(user, "Climate").splitlines()
    assert len(lines) == 14 and lines[1].split("\t")[:3] == ["Jan", "6.33", "23.3"]
    user.paste(user.cell("site.ghi_kwh_m2_d.0"), "\n".join(lines).replace("6.33\t23.3", "6.1\t21"))
    expect(user.cell("site.air_temp_c.0")).to_have_value("21")


def test_changed_results_flash_and_explain_themselves(visit):
    user = visit().open("neuquen")
    user.page.evaluate(
        "() => { window.flashed = []; Element.prototype.animate = function () { flashed.push(this.textContent) } }"
    )
    user.page.get_by_label("Use the suggestion for Nominal power").click()
    expect(user.cell("array.power_kwp")).to_have_value("1.36")  # 25% of 1.2 × 13.3 kWh over June's 88 kWh in 30 days
    flashed = user.page.evaluate("flashed")
    assert user.result("energy.year.array_kwh").inner_text() in flashed and "60.0" not in flashed
    row = user.page.locator('tr[id$="-energy.year.array_kwh"]')
    row.get_by_label("How is this worked out?").press("Enter")
    with user.page.expect_popup() as manual:
        row.get_by_role("link", name="Method").press("Enter")
    expect(manual.value.locator("#array")).to_be_visible()


def test_a_datasheet_is_typed_and_whole_units_are_adopted(visit):
    user = visit().open("clinic")
    user.page.locator("summary", has_text="Bill of materials").click()
    user.choose("bill_of_materials.enabled", "Yes")
    user.type("bill_of_materials.module_vmp_v", 46.9, 4.69, 5.1).saved()
    user.press("Adopt the whole-unit sizes")
    # By hand: 2.5 kWp takes 6 strings of two 220 W modules, and 14.4 kWh two strings of four batteries.
    assert (user.number("whole_units.modules"), user.number("sizes.batteries")) == (12, 8)
    assert "19.2" in user.saved().page.locator(".headline > div").first.inner_text()


def test_axe_finds_nothing_serious_and_a_tablet_needs_no_sideways_scroll(visit):
    user = visit(viewport={"width": 820, "height": 1100}, has_touch=True)
    faults = serious(user)
    user.sign_up("dee").open("neuquen").choose("method", "Hourly").type("inverter.efficiency", "x")
    for title in SHEETS:
        user.tab(title).page.evaluate("document.querySelectorAll('.block > details').forEach(each => each.open = true)")
        faults += serious(user)
        assert user.page.evaluate("document.documentElement.scrollWidth") <= 820
        user.shot(f"tablet-{title[:4]}")
    user.tab("Energy Model").type("inverter.efficiency", 90).tab("Solar Resource")
    user.press("Built-in")
    expect(user.page.locator("dialog svg")).to_be_visible()
    faults += serious(user)
    project = user.page.url.partition("sheet/")[0]
    others = [f"{user.url}/{path}" for path in ("", "help/method/", "accounts/password/change/", "upload/")]
    for url in [*(f"{project}{path}/" for path in ("history", "compare", "share", "report")), *others]:
        user.page.goto(url)
        faults += serious(user)
        user.shot(f"tablet-{url.rstrip('/').rpartition('/')[2][:9]}")
    assert not faults


def test_undo_goes_back_to_the_sheet_of_the_change(visit):
    user = visit().open("neuquen").tab("Financial Summary").type("finance.discount_rate", 7).tab("Energy Model")
    with user.page.expect_navigation():
        user.page.keyboard.press("Control+z")
    expect(user.ready().cell("finance.discount_rate")).to_have_value("10")
    expect(user.cell("finance.discount_rate")).to_be_focused()
    user.page.keyboard.press("Control+y")
    expect(user.cell("finance.discount_rate")).to_have_value("7")


def copied(user, title):
    block = user.page.locator(".block", has=user.page.get_by_role("heading", name=title)).first
    user.reach(block.get_by_label("Copy table")).click()
    return user.page.evaluate("navigator.clipboard.readText()")


def test_costs_come_back_as_they_were_copied_and_results_copy_out(visit):
    user = visit().open("neuquen").tab("Cost Analysis")
    user.paste(
        user.cell("costs.initial.r1.name"), copied(user, "Initial costs").replace("Site survey\t300", "Survey\t400")
    )
    expect(user.cell("costs.initial.r1.name")).to_have_value("Survey")
    expect(user.page.locator("[aria-invalid]")).to_have_count(0)
    expect(user.page.locator("[data-remove^='costs.initial']")).to_have_count(9)
    npv = user.tab("Financial Summary").headline("Net present value")
    assert copied(user, "Indicators").splitlines()[0] == f"Net present value\t{npv}\tUSD"
    user.tab("Sensitivity & Risk").worked_out()
    assert copied(user, "Sunshine (down)").splitlines()[1] == "\t-20%\t-10%\t0%\t+10%\t+20%"


def test_the_hourly_charts_are_marked_until_they_catch_up(visit):
    user = visit().open("clinic").choose("method", "Hourly").worked_out()
    user.page.get_by_label("Week from").select_option(label="8 Jan")
    chart = user.worked_out().page.locator("#hours-panel svg").first
    expect(chart).to_contain_text("9 Jan")
    user.page.route("**/hours/*", lambda route: route.abort())
    user.type("array.power_kwp", "0.5").saved()
    expect(user.page.locator(".panel")).to_have_attribute("aria-busy", "true")
    expect(chart).not_to_contain_text("Not met")
    user.page.unroute("**/hours/*")
    user.worked_out()
    expect(chart).to_contain_text("Not met")
    expect(chart).to_contain_text("9 Jan")


def test_a_table_pasted_back_as_it_was_copied_changes_nothing(visit):
    user = visit().open("clinic").tab("Solar Resource").type("loads.r1.name", "-Lights", "=Lamps", "Total")
    user.type("loads.r1.power_w", 1500).tab("Cost Analysis").type("costs.periodic.r2.name", "Total")
    for sheet, title, first in [
        ("Cost Analysis", "Periodic costs", "costs.periodic.r1.name"),
        ("Solar Resource", "Loads", "loads.r1.name"),
        ("Solar Resource", "Climate", "site.ghi_kwh_m2_d.0"),
    ]:
        version = user.tab(sheet).page.locator("#live").get_attribute("data-version")
        with user.page.expect_response("**/edit/"):
            user.paste(user.cell(first), copied(user, title))
        assert user.saved().page.locator("#live").get_attribute("data-version") == version, title


def test_an_undo_on_another_sheet_that_meets_a_later_change_says_so(visit):
    user = visit().open("neuquen").tab("Financial Summary").type("finance.discount_rate", 7).saved()
    other = type(user)(user.page.context.new_page(), user.page.url).ready()
    user.tab("Energy Model")
    other.type("finance.discount_rate", 5).saved()
    user.page.keyboard.press("Control+z")
    expect(user.page.get_by_text("That step is on another sheet: Financial Summary.")).to_be_visible()
    expect(user.page.get_by_role("button", name="Keep mine")).to_be_visible()
