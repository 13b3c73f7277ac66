"""Two people at once, and work that survives a dropped connection or an expired login."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import PASSWORD


def test_two_people_in_one_project(visit):
    ana, bo = visit().sign_up("ana").open("neuquen"), visit().sign_up("bo")
    address = ana.page.url
    ana.follow("Share").page.get_by_label("User name").fill("bo")
    ana.press("Add")
    expect(ana.page.get_by_role("row", name="bo Editor")).to_be_visible()
    for user in (ana, bo):
        user.page.goto(address)
        user.ready()

    bo.reach(bo.cell("battery.voltage_v")).focus()
    bo.page.keyboard.type("4")
    ana.type("array.power_kwp", 2)
    expect(bo.cell("array.power_kwp")).to_have_value("2")
    bo.page.keyboard.type("8")
    expect(ana.cell("battery.voltage_v")).to_have_value("48")

    for choice, mine, kept in [("Keep mine", "7", "7"), ("Use theirs", "9", "8")]:
        bo.saved().page.context.set_offline(True)
        bo.type("array.array_losses", mine)
        ana.type("array.array_losses", 8).saved()
        bo.page.context.set_offline(False)
        expect(bo.page.get_by_text("ana has just set PV array: Array losses to 8 %")).to_be_visible()
        bo.shot("conflict")
        bo.press(choice)
        for user in (bo, ana):
            expect(user.cell("array.array_losses")).to_have_value(kept)


def test_typing_survives_a_dropped_connection_and_a_closed_tab(visit):
    user = visit().open("neuquen")
    context, address = user.page.context, user.page.url
    context.set_offline(True)
    user.type("array.power_kwp", 3)
    expect(user.page.locator("#status")).to_contain_text("Not saved")
    user.page.close()
    context.set_offline(False)
    user.page = context.new_page()
    user.page.goto(address)
    expect(user.result("sizes.array_m2")).to_have_text("23.1")  # 3 kWp at 13%


def test_typing_survives_an_expired_login(visit):
    user = visit().sign_up("cy").open("neuquen")
    user.page.context.clear_cookies(name="sessionid")
    user.type("array.power_kwp", 3).follow("Sign in to save what you typed")
    user.page.fill("[name=login]", "cy")
    user.page.fill("[name=password]", PASSWORD)
    user.press("Sign In")
    expect(user.result("sizes.array_m2")).to_have_text("23.1")
    user.page.reload()
    expect(user.cell("array.power_kwp")).to_have_value("3")


def without_polls(user):
    user.page.route("**/?since=*", lambda route: route.abort())
    return user


def test_an_unanswered_conflict_survives_a_change_of_sheet_and_a_reload(two_editors):
    amy, ben = two_editors
    without_polls(ben)
    amy.type("array.power_kwp", 2).saved()
    ben.cell("array.power_kwp").fill("3")
    question = ben.page.get_by_text("amy has just set PV array: Nominal power to 2 kWp. Your 3 kWp is not saved.")
    for leave in (lambda: ben.tab("Cost Analysis"), ben.page.reload, lambda: ben.tab("Energy Model")):
        leave()
        expect(question).to_be_visible()
        expect(ben.page.locator("#status")).to_have_text("Not saved.")
    expect(ben.cell("array.power_kwp")).to_have_value("3")
    ben.shot("conflict-kept")
    ben.tab("GHG Analysis").press("Keep mine")
    expect(amy.cell("array.power_kwp")).to_have_value("3")
    ben.saved().page.reload()
    expect(ben.ready().saved().page.locator("#notices .notice")).to_have_count(0)


def test_a_value_whose_row_was_removed_stays_in_view(two_editors):
    amy, ben = (user.tab("Solar Resource") for user in two_editors)
    without_polls(ben)
    amy.press("Remove Station")
    amy.saved()
    ben.type("loads.r1.power_w", 750).tab("Cost Analysis").page.reload()
    expect(ben.page.get_by_text("“750” was not saved")).to_be_visible()
    ben.press("OK")
    ben.saved()


def test_removing_a_row_asks_first_if_a_colleague_has_just_typed_in_it(two_editors):
    amy, ben = (user.tab("Solar Resource") for user in two_editors)
    without_polls(ben)
    amy.type("loads.r1.power_w", 750).saved()
    ben.press("Remove Station")
    expect(ben.page.get_by_text("Loads: amy has just changed the same thing")).to_be_visible()
    expect(ben.cell("loads.r1.power_w")).to_have_value("750")


@pytest.mark.parametrize("reloads", [False, True])
def test_new_rows_are_typed_in_offline(visit, reloads):
    user = visit().open("neuquen").tab("Solar Resource")
    address, keys = user.page.url, user.page.keyboard
    user.page.context.set_offline(True)
    for name, quantity in [("Big water pump", "3"), ("Yard light", "2")]:
        user.press("Add a load")
        expect(user.page.locator("#status")).to_contain_text("Not saved")
        keys.type(name)
        keys.press("Tab")
        keys.type(quantity)
    user.shot("offline-rows")
    if reloads:
        user.page.goto("about:blank")
    user.page.context.set_offline(False)
    if reloads:
        user.page.goto(address)
    user.ready().saved()
    loads = json.loads(user.page.request.get(address.partition("sheet/")[0] + "study.json").text())["loads"]
    assert [(row["name"], row["quantity"]) for row in loads[1:]] == [("Big water pump", 3), ("Yard light", 2)]


def test_a_new_row_keeps_its_focus_while_a_colleagues_row_arrives(two_editors):
    amy, ben = (user.tab("Solar Resource") for user in two_editors)
    ben.page.context.set_offline(True)
    ben.type("loads.r1.quantity", 2).press("Add a load")
    ben.page.keyboard.type("Fri")
    amy.press("Add a load")
    amy.page.keyboard.type("Lamp")
    amy.saved()
    ben.page.context.set_offline(False)
    ben.saved().page.keyboard.type("dge")
    names = ben.saved().page.locator("[name^='loads.'][name$='.name']")
    assert names.evaluate_all("cells => cells.map(cell => cell.value)") == ["Station", "Lamp", "Fridge"]
