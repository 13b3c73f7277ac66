"""Projects whose money is simple enough to work out by hand."""

from tests.studies import case, run


def plain_project(cost=1000, saving=400, **finance):
    """Pays `cost`, then saves `saving` for four years, with no growth or discounting unless stated."""
    costs = {"initial": [{"unit_cost": cost}], "annual": [{"unit_cost": -saving}]}
    return case(
        "neuquen-on-grid", costs=costs, finance={"life_years": 4, "discount_rate": 0, "debt_term_years": 4} | finance
    )


def money(document):
    return run(document)["finance"]


IRR_CASES = [
    ([-50, -100, 600, 300, -100], 1.854),
    ([-10000] + [327.24625] * 16, -0.0677),
    ([2113.73, -161445.03, 7626.73, 8619.84, 8612.92], -0.557),
]  # Each rate is a root of the flow by hand; the first and last flows have another, at which NPV rises.
