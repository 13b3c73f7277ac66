"""Two people at once, and work that survives a dropped connection or an expired login."""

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

    bo.cell("battery.voltage_v").focus()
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
