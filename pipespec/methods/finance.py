"""Money over time. Year 0 is now, and every other amount falls at the end of its year."""

import numpy as np

from pipespec.methods.constants import Array, Real
from pipespec.methods.numerics import root

_RATES = np.expm1(np.linspace(np.log(0.01), np.log(1001), 600))


def discounted(flows: Array, rate: float) -> Array:
    return np.asarray(flows / (1 + rate) ** np.arange(len(flows)))


def annuity(principal: Real, rate: Real, years: Real) -> Real:
    """The equal yearly payment that repays a loan at a rate above zero.

    >>> round(annuity(10000, 0.08, 10), 2)
    1490.29
    """
    return principal * rate / (1 - (1 + rate) ** -years)


def internal_rates(flows: Array) -> list[float]:
    """Every rate from -99 % to 100,000 % at which the flows are worth nothing. There may be none, or several."""

    def worth(rate: float) -> float:
        # Compounded forward below zero, so that no power overflows.
        years = np.arange(len(flows)) - (len(flows) - 1) * (rate < 0)
        return float(flows @ (1 + rate) ** -years.astype(float))

    if flows.min() >= 0 or flows.max() <= 0:
        return []
    signs = np.array([worth(rate) > 0 for rate in _RATES])
    return [root(worth, _RATES[i], _RATES[i + 1]) for i in np.flatnonzero(np.diff(signs))]


def payback(flows: Array) -> float | None:
    """The years until the running total turns positive for good, with each year's flow spread evenly over it."""
    total = np.cumsum(flows)
    owing = np.flatnonzero(total < -1e-12 * np.abs(flows).max())
    if not owing.size:
        return 0.0
    last = int(owing[-1])
    return None if last == len(flows) - 1 else last - float(total[last] / flows[last + 1])


def declining_rate(salvage_share: Real, years: Real) -> Real:
    """The share of the book value written off each year that leaves the salvage.

    >>> round(declining_rate(0.08, 10), 3)
    0.223
    """
    return 1 - salvage_share ** (1 / years)


def book_values(cost: float, salvage_share: float, years: int, *, declining: bool) -> Array:
    """At the end of years 0 to `years`. With no salvage, the declining balance goes at twice the straight rate."""
    elapsed = np.arange(years + 1)
    if not declining:
        return np.asarray(cost * (1 - (1 - salvage_share) * elapsed / years))
    rate = declining_rate(salvage_share, years) if salvage_share else min(2 / years, 1.0)
    return np.append(cost * (1 - rate) ** elapsed[:-1], cost * salvage_share)
