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


def house(user: Consultant) -> None:
    user.answer("house", "Freiburg", rate="0.9", inflation="2", use="4500", price="0.35", export="0.08")
    user.take("first-page", 670)
    user.start()
    user.type("array.power_kwp", "9")
    user.take("energy-model")
    user.follow("Summary")
    user.take("summary", 800)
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


def factory(user: Consultant) -> None:
    user.page.goto(user.url)
    user.page.click("button[value=factory]")
    user.settle()
    user.follow("Summary")
    user.take("ways-to-pay", 1400)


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
    user.take("irrigation", 815)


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
    user.page.goto(user.url)
    user.page.click("button[value=solar-farm]")
    user.follow("Report")
    user.page.get_by_role("heading", name="For the lender").first.evaluate("heading => heading.scrollIntoView()")
    user.take("solar-farm", 900)


JOBS = {
    job.__name__: job
    for job in (house, business, factory, stand_alone, hybrid, mini_grid, water, irrigation, solar_farm, programme)
}


def main(names: list[str]) -> None:
    if not set(names) <= JOBS.keys():
        sys.exit(f"The jobs are: {', '.join(JOBS)}")
    with consulting() as user:
        for name in names or JOBS:
            JOBS[name](user)
            print(name)


if __name__ == "__main__":
    main(sys.argv[1:])
