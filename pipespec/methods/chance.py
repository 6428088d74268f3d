"""Distributions, and the confidence of a share."""

import math
from statistics import NormalDist

_NORMAL = NormalDist()
_95 = _NORMAL.inv_cdf(0.975)


def normal_quantile(share: float, mean: float, deviation: float, low: float, high: float) -> float:
    """Of a normal distribution cut off at two limits, which may be infinite."""
    first, last = (_NORMAL.cdf((each - mean) / deviation) for each in (low, high))
    inside = min(max(first + share * (last - first), 1e-15), 1 - 1e-15)
    return min(max(mean + deviation * _NORMAL.inv_cdf(inside), low), high)


def lognormal_quantile(share: float, mean: float, deviation: float, low: float, high: float) -> float:
    """The mean and deviation are those of the quantity itself, not of its logarithm."""
    variance = math.log1p((deviation / mean) ** 2)
    limits = (math.log(each) if each > 0 else -math.inf for each in (low, high))
    return math.exp(normal_quantile(share, math.log(mean) - variance / 2, math.sqrt(variance), *limits))


def triangular_quantile(share: float, low: float, mode: float, high: float) -> float:
    if share * (high - low) < mode - low:
        return low + math.sqrt(share * (high - low) * (mode - low))
    return high - math.sqrt((1 - share) * (high - low) * (high - mode))


def wilson_interval(count: int, total: int) -> tuple[float, float]:
    """The 95 % interval of a share, which stays honest when the count is zero.

    Newcombe (1998) gives 0.2553 to 0.3662 for 81 in 263.

    >>> [round(each, 4) for each in wilson_interval(81, 263)]
    [0.2553, 0.3662]
    """
    middle = (count + _95**2 / 2) / (total + _95**2)
    half = _95 * math.sqrt(count * (total - count) / total + _95**2 / 4) / (total + _95**2)
    return max(middle - half, 0.0) if count else 0.0, min(middle + half, 1.0) if count < total else 1.0
