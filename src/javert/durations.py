"""Durations in words, the same in exhibits and in warnings."""

from collections.abc import Callable

InWords = Callable[[float], str]


def duration(days: float) -> str:
    """Such as "2 years", "18 months" or "45 days"."""
    days = float(days)
    years, months = days / 365, round(days * 12 / 365)
    # Months end on whole days: rounded down in the first year, and to the nearest after it.
    if 0 < months < 24 and months != 12 and days == (int if months < 12 else round)(months * 365 / 12):
        return f"{months} month{'s' * (months != 1)}"
    if years.is_integer():
        return f"{years:g} year{'s' * (years != 1)}"
    return f"{days:.0f} days" if days >= 1000 else f"{days:.4g} day{'s' * (days != 1)}"


def bare(value: float) -> str:
    """For a duration whose unit is unknown."""
    return f"{value:g}"
