"""Steps that several browser tests take."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect


def project_with(visit, initial, annual, periodic=(), life=4, end_of_life=0):
    """An on-grid project whose only flows are these costs, with no growth, debt or tax."""
    user = visit().open("roof").tab("Cost Analysis")
    while user.saved().page.locator("[data-remove]").count():
        user.press("Remove")
    for kind, rows in {"an initial": [[initial]], "an annual": [[annual]], "a periodic": periodic}.items():
        for row in rows:
            user.press(f"Add {kind} cost")
            expect(user.page.locator("input:focus")).to_have_value("")
            user.paste(
                user.page.locator("input:focus"), "\t".join(["Row", str(row[0]), "item", "1", *map(str, row[1:])])
            )
    user.type("costs.contingency", 0).choose("costs.salvage", "After whole years, no salvage")
    user.type("costs.end_of_life_value", end_of_life).tab("Tariff").type("finance.energy_price_per_kwh", 0)
    user.tab("Financial Summary").type("finance.debt_ratio", 0)
    user.type("finance.life_years", life).type("finance.discount_rate", 10)
    return user.type("finance.inflation", 0).type("finance.energy_escalation", 0).type("finance.tax_rate", 0)


def serious(user):
    found = Axe().run(user.page).response["violations"]
    return [
        (user.page.url, each["id"], each["nodes"][0]["html"][:150])
        for each in found
        if each["impact"] in ("serious", "critical")
    ]
