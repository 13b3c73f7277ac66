"""Retake the manual's pictures, by doing its walk-throughs in Chromium. The clients and their prices are invented.

    python -m tools.take_pictures [JOB ...]

It needs the "test" extra. A step that the app no longer offers stops it: mend the manual too.
"""

import sys

from tools.picture_browser import Consultant, consulting

APPLIANCES = """\
Appliance,Quantity,Power W,Hours a day,Days a week,Starts at
Lights,16,10,6,7,18:00
Vaccine fridge,1,60,24,7,0:00
Steriliser,1,1200,1,5,11:00
Fans,4,45,6,7,10:00
"""
HEALTH_POSTS = """\
Health post,Nearest town,Size,How many
Northern posts,Karonga,Large,4
Lakeshore posts,Salima,Medium,12
Central posts,Kasungu,Small,14
Southern posts,Nsanje,Small,10
"""
METERED_KWH = (350, 510, 930, 1060, 1120, 740, 760, 1100, 990, 720, 450, 300)  # with a string down in June and July


def answer_for_house(user: Consultant) -> None:
    user.answer("house", "Freiburg", rate="0.9", inflation="2", use="4500", price="0.35", export="0.08")


def start_house(user: Consultant) -> None:
    answer_for_house(user)
    user.start()
    user.type("array.power_kwp", "9")


def house(user: Consultant) -> None:
    answer_for_house(user)
    user.take("first-page", 730)
    user.start()
    user.type("array.power_kwp", "9")
    user.take("energy-model")
    user.follow("Summary")
    user.take("summary", 1020)
    user.follow("Energy Model")
    user.press("Add a battery")
    user.type("battery.capacity_kwh", "8")
    user.follow("Tariff")
    user.press("Fix the export price for a term")
    user.follow("Energy Model")
    user.press("Keep these sizes")
    user.settle()
    user.look_at("What the battery adds")
    user.take("house", 560)


def business(user: Consultant) -> None:
    user.answer("business", "Cape Town", rate="18", inflation="4.5", use="480000", price="1.6", export="0.8")
    user.start()
    user.follow("Solar Resource")
    user.type("bills.building", "Supermarket")
    user.press("East-west")
    user.follow("Tariff")
    user.type("tariff.enabled", "Full tariff")
    periods = "Add a period or tier", "tariff.energy_rates"
    user.add_row(*periods, name="Standard", days="Weekdays", hours="6-22", price="2.2")
    user.add_row(*periods, name="Peak", months="Jun-Aug", days="Weekdays", hours="6-9, 17-19", price="5.9")
    user.unfold("Demand charges")
    user.add_row("Add a demand charge", "tariff.demand_rates", name="Demand", price="250")
    user.follow("Energy Model")
    user.press("Add a battery")
    user.unfold("Power cuts")
    user.press("Add cuts on a schedule")
    user.type("grid.outages.*.hours", "4")
    user.type("genset.enabled", "Yes")
    user.type("genset.is_owned", "Yes")
    user.type("battery.dispatch", "Lowest bill")
    user.type("battery.reserve", "30")
    user.resize()
    user.follow("Tariff")
    user.take("business")


def battery(user: Consultant) -> None:
    user.answer("battery", "Madrid", rate="0.9", inflation="2", array="7", use="3500", price="0.25", export="0.05")
    user.start()
    user.type("battery.capacity_kwh", "5")
    user.look_at("Today, with the array alone")
    user.take("battery")


def ways_to_pay(user: Consultant) -> None:
    user.answer("business", "Tema", rate="15", inflation="15", use="3000000", price="2", export="0")
    user.page.get_by_label("Return required").fill("25")
    user.start()
    user.follow("Solar Resource")
    user.type("bills.building", "Factory or workshop")
    user.follow("Energy Model")
    user.type("array.power_kwp", "800")
    user.follow("Financial Summary")
    loan = {"debt_ratio": "70", "debt_rate": "9", "debt_term_years": "8", "debt_is_foreign": "Yes", "devaluation": "13"}
    for name, text in loan.items():
        user.type(f"finance.{name}", text)
    user.type("contract.enabled", "Yes")
    user.follow("Ways to Pay")
    offer = {
        "price_per_kwh": "0.105 USD",
        "payment_per_month": "9000 USD",
        "is_foreign": "Yes",
        "escalation": "2",
        "years": "15",
        "developer.tax_rate": "25",
    }
    for name, text in offer.items():
        user.type(f"contract.{name}", text)
    user.press("Keep these sizes")
    user.follow("Ways to Pay")
    user.take("ways-to-pay")


def stand_alone(user: Consultant) -> None:
    user.answer("stand-alone", "Lodwar")
    user.start()
    user.follow("Solar Resource")
    user.press("Import or paste a list")
    user.page.fill("#pasted", APPLIANCES)
    user.page.locator("dialog[open] .primary[data-ops]").first.click()
    user.follow("Energy Model")
    user.press("Find the best design")
    user.page.get_by_role("button", name="Use the best").wait_for()
    user.take("stand-alone")


def hybrid(user: Consultant) -> None:
    user.answer("hybrid", "Maun", use="120", peak="15", diesel="1.3")
    user.start()
    user.look_at("Through the year")
    user.settle()
    user.take("hybrid")
    user.follow("Sensitivity & Risk")
    user.press("Make a map")
    user.press("Work it out")
    user.page.wait_for_selector(".price-map")
    user.settle()
    user.look_at("Which design, at which prices?")
    user.take("price-map")


def resort(user: Consultant) -> None:
    user.answer("resort", "Zanzibar", use="8000", first="250", second="400", third="400")
    user.start()
    user.look_at("Each genset, with the project")
    user.settle()
    user.take("resort", 470)


def mini_grid(user: Consultant) -> None:
    user.answer("mini-grid", "Kano", households="300", tariff="0.45")
    user.start()
    user.follow("Solar Resource")
    user.type("demand.growth", "5")
    user.follow("Energy Model")
    user.resize()
    user.follow("Financial Summary")
    user.press("What makes it pay?")
    user.page.get_by_role("img", name="Tariff against grant").wait_for()
    user.take("mini-grid")


def water(user: Consultant) -> None:
    user.answer("water", "Dodoma", people="800", depth="45")
    user.start()
    user.follow("Energy Model")
    user.take("water")


def irrigation(user: Consultant) -> None:
    user.answer("irrigation", "Agadir", area="3", depth="60")
    user.page.select_option("[name=irrigation-supply]", "butane")
    user.page.fill("#irrigation-butane", "0.42")
    user.page.fill("#rain", "224")
    user.page.fill("[name=wet_months]", "Oct-Apr")
    user.start()
    user.follow("Summary")
    user.take("irrigation", 1040)


def programme(user: Consultant) -> None:
    user.answer("stand-alone", "Lilongwe")
    user.start()
    user.follow("Solar Resource")
    user.follow("Many sites?")
    user.press("Paste or import a list of sites")
    user.page.fill("#pasted", HEALTH_POSTS)
    user.press("Use these sites")
    for design, daily_kwh in {"Small": "2", "Medium": "5", "Large": "10"}.items():
        user.page.get_by_label(f"Daily demand, {design}", exact=True).fill(daily_kwh)
    user.type("programme.budget", "300000")
    user.follow("Programme")
    user.take("programme")


def solar_farm(user: Consultant) -> None:
    user.answer("solar-farm", "Upington", power="20")
    user.start()
    user.follow("Report")
    user.page.get_by_role("heading", name="For the lender").first.evaluate("heading => heading.scrollIntoView()")
    user.take("solar-farm")


def report(user: Consultant) -> None:
    start_house(user)
    user.follow("Summary")
    user.type("report.client", "The Weber family")
    user.type("report.recommendation", "Build the 9 kWp, once two installers have quoted for it.")
    user.page.get_by_text("The report: language").click()
    user.type("report.consultant", "A. Keller")
    user.type("report.reference", "P-041")
    user.page.locator("#sheet").evaluate("box => scrollBy(0, box.getBoundingClientRect().top - 70)")
    user.take("report", 620)


def alternatives(user: Consultant) -> None:
    start_house(user)
    user.follow("Compare")
    user.page.get_by_label("Name of the alternative").fill("With a battery")
    user.press("Branch into an alternative")
    user.follow("Energy Model")
    user.press("Add a battery")
    user.follow("Compare")
    user.page.get_by_text("This alternative follows").evaluate("line => line.scrollIntoView()")
    user.take("alternatives", 700)


def firm(user: Consultant) -> None:
    start_house(user)
    user.page.get_by_text("File", exact=True).click()
    user.follow("Templates and prices")
    user.page.get_by_label("Name", exact=True).fill("House, 2027 prices")
    user.take("firm", 620)


def year_later(user: Consultant) -> None:
    start_house(user)
    for month, energy_kwh in enumerate(METERED_KWH):
        user.type(f"measured.energy_kwh.{month}", str(energy_kwh))
    user.look_at("A year later")
    user.take("year-later", 900)


FIRST_PAGE = house, business, battery, stand_alone, hybrid, resort, mini_grid, water, irrigation, solar_farm
JOBS = {job.__name__: job for job in (*FIRST_PAGE, programme, ways_to_pay, report, alternatives, firm, year_later)}


def main(names: list[str]) -> None:
    if not set(names) <= JOBS.keys():
        sys.exit(f"The jobs are: {', '.join(JOBS)}")
    with consulting() as user:
        for name in names or JOBS:
            JOBS[name](user)
            print(name)


if __name__ == "__main__":
    main(sys.argv[1:])
