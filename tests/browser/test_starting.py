from playwright.sync_api import expect


def test_a_house_reaches_its_payback_in_six_actions(visit):
    user = visit(locale="de-DE")
    page = user.page
    user.shot("start-empty")
    page.get_by_label("Where?").fill("Freiburg")
    page.locator("#house-use").fill("4.500")
    expect(page.locator("#house-price-unit")).to_have_text("EUR/kWh")
    page.locator("#house-price").fill("0,35")
    page.get_by_label("Exchange rate").fill("0,9")
    page.get_by_label("Local inflation").fill("2,5")
    user.shot("start-house")
    user.press("Start the project")
    # By hand, for 3 kWp at 1,050 kWh/kWp: 40% used at 0.35 and the rest sold at 0.045, less 54 of upkeep, is 470 a year
    # on an investment of 4,270. That is nine years, or eight as prices rise.
    assert 6 < float(user.ready().headline("Payback").replace(",", ".")) < 11
    expect(page.locator(".headline")).to_contain_text("EUR")
    expect(page.locator("#resize-note")).to_have_count(0)
    user.worked_out().shot("start-house-energy")

    size = user.cell("array.power_kwp").input_value()
    user.tab("Solar Resource").type("bills.annual_kwh", 9000)
    expect(page.get_by_text("Our samples followed")).to_be_visible()
    user.shot("start-house-followed")
    user.tab("Energy Model")
    expect(page.locator("#resize-note")).to_contain_text("After the change to the demand")
    user.shot("start-house-stale")
    user.press("Resize")
    expect(page.locator("#resize-note")).to_have_count(0)
    expect(page.locator("dialog[open]")).to_have_count(0)
    user.shot("start-house-resized")
    expect(user.cell("array.power_kwp")).not_to_have_value(size)
    user.press("Add a battery")
    expect(page.locator(".headline")).to_contain_text("battery")
    user.worked_out().shot("start-house-battery")


def test_the_polar_night_is_offered_a_hybrid_on_a_phone(visit):
    user = visit(viewport={"width": 390, "height": 800})
    user.page.get_by_role("radio", name="Stand-alone").check()
    user.page.get_by_label("Where?").fill("Tromsø")
    user.press("Start the project")
    expect(user.page.get_by_text("The sun hardly rises here")).to_be_visible()
    assert user.page.evaluate("document.documentElement.scrollWidth") <= 390
    user.shot("start-polar")
    user.press("Start a hybrid instead")
    expect(user.ready().page.locator(".headline")).to_contain_text("genset")


def test_enter_chooses_the_town_and_starts_nothing(visit):
    page = visit().page
    page.get_by_label("Where?").fill("Cape Town")
    expect(page.locator("[name=match]").first).to_be_checked()
    for keys in (["Enter"], ["ArrowDown", "Enter"]):
        page.get_by_label("Where?").focus()
        for key in keys:
            page.keyboard.press(key)
        expect(page.locator("#house-use")).to_be_focused()
        expect(page.get_by_role("button", name="Start the project")).to_be_enabled()
    expect(page.locator("#house-price-unit")).to_have_text("ZAR/kWh")
