"""Depreciation and income tax."""

import numpy as np

from engine.common import Array
from engine.study.money import Finance


def depreciation_shares(finance: Finance) -> Array:
    """The share of the base written off in each year. Whatever is left goes in the final year."""
    years = np.arange(finance.life_years + 1)
    written_off = {
        "straight_line": np.minimum(years / finance.depreciation_years, 1),
        "declining_balance": 1 - (1 - finance.depreciation_rate) ** years,
        "none": np.zeros(len(years)),
    }[finance.depreciation]
    written_off[-1] = 1
    return np.diff(written_off, prepend=0)


def income_tax(finance: Finance, taxable: Array) -> Array:
    if not finance.tax_rate:
        return np.zeros_like(taxable)
    if finance.tax_losses == "dropped":
        taxable = np.maximum(taxable, 0)
    elif finance.tax_losses == "carried_forward":
        # Tax is due only when the income to date passes its earlier peak.
        taxable = np.diff(np.maximum.accumulate(np.cumsum(taxable, axis=-1), axis=-1), prepend=0)
    return finance.tax_rate * taxable * (np.arange(finance.life_years + 1) > finance.tax_holiday_years)
