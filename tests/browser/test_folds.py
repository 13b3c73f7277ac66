from playwright.sync_api import expect

SHEETS = ["Solar Resource", "Energy Model", "Tariff", "Cost Analysis", "GHG Analysis", "Financial", "Sensitivity"]


def test_a_house_is_light_and_its_folds_follow_the_user(visit):
    user = visit().start("Berlin", "House")
    page, keys = user.page, user.page.keyboard
    assert 20 < sum(user.tab(title).page.locator("#sheet [id^=c-]:visible").count() for title in SHEETS) <= 60

    # Keys and a paste pass over what is folded.
    noct, losses = user.tab("Energy Model").cell("array.noct_c"), user.cell("array.array_losses")
    user.cell("array.module").press("ArrowDown")
    expect(losses).to_be_focused()
    user.paste(user.cell("array.module"), "CdTe\n11")
    expect(losses).to_have_value("11")
    expect(noct).to_be_hidden()

    # A fold stays as it was left, and an unusual value stays in view.
    title = page.locator("summary", has_text="PV array")
    title.press("Enter")
    user.type("array.noct_c", 48).saved().tab("Tariff").tab("Energy Model")
    expect(user.cell("array.efficiency")).to_be_visible()
    title.click()
    user.type("array.power_kwp", 3).saved()
    expect(user.cell("array.efficiency")).to_be_hidden()
    page.reload()
    noct.fill("")
    user.type("array.power_kwp", 4).saved()
    expect(noct).to_be_visible()

    # A link opens the fold that it points into, from another sheet or from this one.
    sun = user.follow("Import a weather file").ready().cell("site.ghi_kwh_m2_d.0")
    expect(sun).to_be_focused()
    page.get_by_role("heading", name="Climate").click()
    expect(sun).to_be_hidden()
    page.get_by_role("link", name="Import a weather file").click()
    expect(sun).to_be_visible()

    # A cost's name reads as text until it is clicked, and paper has no folds.
    user.tab("Cost Analysis").page.get_by_text("PV modules", exact=True).click()
    keys.type("Panels")
    expect(page.get_by_label("Quantity, Panels")).to_be_visible()
    expect(user.cell("costs.end_of_life_value")).to_be_hidden()
    page.emulate_media(media="print")
    expect(user.cell("costs.end_of_life_value")).to_be_visible()
