"""How a study's clock stands to the sun."""

from engine.study.sections.system import Site


def clock_offset_h(site: Site, fallback_longitude_deg: float | None = None) -> float | None:
    """Mean solar time less the site's clock, or None without a time zone or a longitude."""
    longitude_deg = fallback_longitude_deg if site.longitude_deg is None else site.longitude_deg
    if (utc_offset_h := site.standard_offset_h) is None or longitude_deg is None:
        return None
    return _within_half_a_day(longitude_deg / 15 - utc_offset_h)


def hours_later(own_offset_h: float, clock_offset_h: float | None) -> int:
    """The whole hours by which a series on its own clock must be put later to fit the study's."""
    return 0 if clock_offset_h is None else round(_within_half_a_day(own_offset_h - clock_offset_h))


def _within_half_a_day(hours: float) -> float:
    """Samoa, at 172°W, keeps UTC+13: its date differs from its longitude's, and its hour hardly does."""
    return (hours + 12) % 24 - 12
