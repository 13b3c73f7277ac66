"""An island resort with three gensets, from the first page to the installer's timetable."""

from playwright.sync_api import expect

GENSETS_KW = {"resort-first": "250", "resort-second": "400", "resort-third": "400"}


def table(user, title):
    return user.page.locator("section, figure").filter(has=user.page.get_by_role("heading", name=title)).last


def test_a_resort_in_zanzibar(visit):
    user = visit()
    user.page.get_by_role("radio", name="Resort or camp").check()
    user.page.get_by_label("Where?").fill("Zanzibar")
    for name, text in (GENSETS_KW | {"resort-use": "8000"}).items():
        user.cell(name).fill(text)
    user.shot("resort-start")
    user.press("Start the project")
    user.ready().tab("Energy Model").worked_out().shot("resort-energy")
    assert user.number("sizes.genset_kw") == 1050
    expect(user.cell("array.inverter_kw")).to_be_visible()
    for case in ("with", "without"):
        expect(table(user, f"Each genset, {case} the project").locator("tbody tr")).to_have_count(3)

    usual_fuel = user.number("reserve_cost.fuel")
    user.type("genset.pv_reserve", 80).type("genset.load_reserve", 30).worked_out()
    assert user.number("reserve_cost.fuel") > usual_fuel > 0

    user.choose("genset.dispatch", "Until the sun").press("Find the best design")
    expect(user.dialog()).to_contain_text("ways to run the genset")
    user.shot("resort-best")
    user.press("Use the best")
    user.saved().choose("genset.dispatch", "Until the sun").worked_out()
    user.page.get_by_role("heading", name="Charge at which the genset stops").click()
    expect(table(user, "Charge at which the genset stops").locator("tbody tr")).to_have_count(24)
    user.shot("resort-timetable")

    user.tab("Summary").shot("resort-summary")
    address = user.page.url.partition("/sheet/")[0]
    user.page.goto(f"{address}/report/")
    for words in ("Running the gensets", "For the installer", "That reserve takes"):
        expect(user.page.locator("body")).to_contain_text(words)
    user.shot("resort-report")
