"""A firm's template, used by a colleague; and two quotes, after the electricity price is corrected."""

from playwright.sync_api import expect

PRICE, QUOTE = "finance.energy_price_per_kwh", "costs.initial.r2.unit_cost"


def library_page(user):
    user.page.get_by_text("File", exact=True).click()
    return user.follow("Templates and prices").page


def test_a_colleague_starts_from_the_firms_template_and_compares_two_quotes(visit):
    amy, ben = visit().sign_up("amy"), visit().sign_up("ben")
    amy.follow("Your firm").page.get_by_label("Firm's name").fill("Example Solar")
    amy.press("Save")
    amy.page.get_by_label("User name").fill("ben")
    amy.press("Invite")
    expect(amy.page.get_by_role("row", name="ben Invited")).to_be_visible()
    amy.shot("firm-members")
    amy.start("Leeds", "House").tab("Cost Analysis").type(QUOTE, 250).saved()
    for kind, name in [("Template", "Our house"), ("Price list", "Spring prices")]:
        page = library_page(amy) if kind == "Template" else amy.page
        page.get_by_label(kind, exact=True).check()
        page.get_by_label("Name", exact=True).fill(name)
        amy.press("Save")
        expect(page.get_by_text(f"“{name}” is saved")).to_be_visible()
    amy.shot("firm-saving")

    ben.page.reload()
    ben.shot("firm-invitation")
    ben.press("Join")
    ben.follow("PV Project").shot("firm-first-page")
    ben.follow("Our house").page.get_by_label("Where?").fill("Lyon")
    ben.page.get_by_label("Yearly electricity use").fill("6000")
    expect(ben.page.locator("[name=match]").first).to_be_checked()
    ben.shot("firm-from-template")
    ben.press("Start the project")
    expect(ben.ready().tab("Cost Analysis").cell(QUOTE)).to_have_value("250")

    original = ben.page.url
    ben.follow("Compare").page.get_by_label("Name of the alternative").fill("Quote B")
    ben.press("Branch")
    ben.ready().tab("Cost Analysis").type(QUOTE, 180).saved().tab("Tariff")
    other = visit(storage_state=ben.page.context.storage_state())
    other.page.goto(original)
    other.ready().tab("Tariff").type(PRICE, 0.31).saved()
    expect(ben.cell(PRICE)).to_have_value("0.31")
    ben.tab("Cost Analysis").page.get_by_text("except in one cell").click()
    ben.shot("firm-alternative")
    other.follow("Compare").shot("firm-compare")
    ben.page.set_viewport_size({"width": 390, "height": 800})
    ben.shot("firm-alternative-phone")
    with ben.page.expect_navigation():
        ben.press("Put back")
    expect(ben.ready().cell(QUOTE)).to_have_value("250")

    other.open("roof")
    library_page(other)
    other.follow("Spring prices").shot("firm-applying")
    other.press("Apply")
    expect(other.ready().page.get_by_text("Scaffolding, meter and connection", exact=True)).to_be_visible()
    expect(other.follow("Report").page.get_by_text("Prices from Example Solar")).to_contain_text("PV modules")
    library_page(ben)
    ben.shot("firm-saving-phone")
