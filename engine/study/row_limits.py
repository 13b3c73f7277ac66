"""How many rows a tariff may be given. A stored study may have more: it opens whole, but cannot grow."""

from engine.study.sections.tariff import Tariff

# Room for a price in each hour of each month, and for ten demand charges of three tiers in each of two seasons.
MAX_TARIFF_ROWS = {"energy_rates": 300, "demand_rates": 60, "credit_steps": 20}


def beyond_limit(tariff: Tariff) -> dict[str, int]:
    """The limit of each list that passes it."""
    return {name: most for name, most in MAX_TARIFF_ROWS.items() if len(getattr(tariff, name)) > most}
