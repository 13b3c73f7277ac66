"""The risk analysis follows each edit, a moment after the edit's own reply."""

from playwright.sync_api import expect

from tests.browser.steps import project_with

CHANCE, MEDIAN = "risk.monte_carlo.chance_of_loss", "risk.monte_carlo.median"


def one_uncertain_cost(visit):
    """NPV = 1,100 − 1,000 (1 + 0.2 t), with t triangular on ±1, so the chance of a loss is P(t > 0.5) = 12.5%."""
    user = project_with(visit, 1000, -275).type("finance.discount_rate", 0).tab("Sensitivity & Risk")
    return user.type("risk.ranges.initial_cost", 20, 0, 0).worked_out()


def test_the_analysis_follows_the_ranges_and_the_indicator(visit):
    user = one_uncertain_cost(visit)
    assert 11.3 < user.number(CHANCE) < 13.7
    running_costs = user.page.get_by_role("heading", name="Running costs (down)")
    expect(running_costs).to_have_count(0)
    user.type("risk.ranges.initial_cost", 5, "0,5").worked_out()
    expect(running_costs).to_be_visible()
    expect(user.page.get_by_text("Read as 0.5 %")).to_be_visible()
    assert user.number(CHANCE) == 0
    user.choose("risk.indicator", "Equity payback").worked_out()
    assert 3.55 < user.number(MEDIAN) < 3.72  # 1,000 ÷ 275
    expect(user.cell("risk.threshold")).to_have_attribute("placeholder", "4.00")


def test_old_figures_are_marked_until_the_new_ones_come(visit):
    user = one_uncertain_cost(visit)
    user.page.route("**/later/*", lambda route: route.abort())
    user.type("risk.ranges.initial_cost", 5).saved()
    block = user.page.locator(".block", has=user.result(CHANCE))
    expect(block).to_have_attribute("aria-busy", "true")
    assert user.number(CHANCE) > 10
    folded = user.page.locator(".block[aria-busy]:has(> [data-whole]:not([open]))").first
    assert folded.evaluate("block => getComputedStyle(block, '::after').content") == "none"
    user.shot("risk-waiting")
    user.page.unroute("**/later/*")
    assert user.worked_out().number(CHANCE) == 0
