"""How far the yield may be off. Each figure is a standard deviation, as a share of a year's yield.

docs/risk.md says where each default comes from.
"""

from typing import Annotated

from engine.study.types.fields import Part, between

# Of a year's irradiation, by where the climate came from.
SATELLITE_ERROR, UNKNOWN_ERROR = 0.035, 0.05
# Of the built-in climate, as measured at stations that its data cover, and at those they do not.
BUILT_IN_ERROR, EXTRAPOLATED_ERROR = 0.055, 0.145

Deviation = Annotated[float, between(0, 0.4)]


class Uncertainty(Part):
    climate: Deviation | None = None  # of its long-term mean. None follows its source
    model: Deviation = 0.05  # from the sun on the ground to the meter
    year_to_year: Deviation = 0.04
