from playwright.sync_api import expect


def test_a_paste_that_can_be_read_two_ways_is_asked_about(visit):
    user = visit().open("mini-grid").tab("Solar Resource & Load")
    first = user.page.locator('[name^="customers."][name$=".name"]').first
    user.paste(first, "Class\tHow many\tkWh/month, 2025\tkWh/month, 2030\nHomes\t300\t7.3\t14.6\nShops\t20\t36.5\t73")
    dialog = user.page.locator("dialog[open]")
    expect(dialog).to_contain_text("choose one")
    user.shot("paste-question")
    dialog.get_by_label("What “kWh/month, 2030” is").select_option(label="Each uses")
    expect(dialog.get_by_role("button", name="Paste this")).to_be_visible()
    user.shot("paste-answered")
    user.press("Paste this")
    expect(user.saved().page.locator('[name^="customers."][name$=".daily_kwh"]').first).to_have_value("0.48")


def test_a_quote_takes_the_place_of_the_samples_until_it_is_undone(visit):
    user = visit().start("Lahore", "Hybrid").tab("Cost Analysis")
    before, names = user.number("costs.initial_total"), user.page.locator('[name^="costs.initial."][name$=".name"]')
    quote = "Description\tQty\tRate\tAmount\nPanels\t20\t100\t2,000\nDeye inverter\t1\t1500\t1,500\nLabour\t\t\t500\n"
    user.paste(names.first, quote + "Subtotal\t\t\t4,000\nGST\t\t18%\t720\nTotal\t\t\t4,720")
    for part in ("Battery bank", "Genset"):
        user.dialog().get_by_role("combobox", name=part, exact=True).select_option(label="Still counted")
    expect(user.dialog().get_by_role("button", name="Paste this")).to_be_visible()
    user.shot("quote-preview")
    user.press("Paste this")
    expect(names).to_have_count(6)  # with the battery and the genset
    expect(user.saved().page.locator("#notices")).to_contain_text("4,720")
    user.shot("quote-pasted")
    user.page.keyboard.press("Control+Z")
    expect(names).to_have_count(9)
    assert user.number("costs.initial_total") == before
    expect(user.tab("Energy Model").page.locator("#notices .notice")).to_have_count(0)
