"""CO2 corrosion of carbon steel. Rates are in mm/y, pressures in bar, and temperatures in K unless named."""

import numpy as np

from pipespec.methods.constants import Array, Real

SOUR_FROM = 300.0
NORSOK_CELSIUS = np.array([5.0, 15, 20, 40, 60, 80, 90, 120, 150])
NORSOK_SHEAR = (1.0, 150.0)
NORSOK_PH = (3.5, 6.5)
NORSOK_KT = np.array([0.42, 1.59, 4.762, 8.927, 10.695, 9.949, 6.250, 7.770, 5.203])


def fugacity(partial: Real, total: Real, kelvin: Real) -> Real:
    return partial * 10 ** (np.minimum(total, 250) * (0.0031 - 1.4 / kelvin))


def condensed_ph(celsius: Real, fugacity: Real) -> Real:
    """Of pure water under CO2."""
    return 3.71 + 0.00417 * celsius - 0.5 * np.log10(fugacity)


def shear_factor(density: Real, velocity: Real, viscosity: Real, bore: Real, roughness: Real) -> Real:
    """NORSOK's own friction factor, from SI."""
    return 0.001375 * (1 + (20000 * roughness / bore + 1e6 * viscosity / (density * velocity * bore)) ** 0.33)


def wall_shear(factor: Real, density: Real, velocity: Real) -> Real:
    return factor * density * velocity**2 / 2


def _ph_factors(x: Array) -> Array:
    """A row for each of the standard's temperatures."""
    acid = 2.0676 - 0.2309 * x
    mild = np.where(x < 4.6, acid, 5.1885 - 1.2353 * x + 0.0708 * x**2)
    return np.array(
        [
            np.where(x < 4.6, acid, 4.342 - 1.051 * x + 0.0708 * x**2),
            np.where(x < 4.6, acid, 4.986 - 1.191 * x + 0.0708 * x**2),
            mild,
            mild,
            np.where(x < 4.6, 1.836 - 0.1818 * x, 15.444 - 6.1291 * x + 0.8204 * x**2 - 0.0371 * x**3),
            np.where(x < 4.6, 2.6727 - 0.3636 * x, 331.68 * np.exp(-1.2618 * x)),
            np.select(
                [x < 4.57, x < 5.62], [3.1355 - 0.4673 * x, 21254 * np.exp(-2.1811 * x)], 0.4014 - 0.0538 * x
            ),
            np.select([x < 4.3, x < 5], [1.5375 - 0.125 * x, 5.9757 - 1.157 * x], 0.546125 - 0.071225 * x),
            np.select([x < 3.8, x < 5], [1.0, 17.634 - 7.0945 * x + 0.715 * x**2], 0.037),
        ]
    )


def shear_term(fugacity: Real, shear: Real) -> Real:
    return (shear / 19) ** (0.146 + 0.0324 * np.log10(fugacity))


def norsok_table(fugacity: Array, shear: Array, ph: Array) -> Array:
    """The rate at each of the standard's temperatures. The two coldest have their own exponent, and 5 degC no shear."""
    column = NORSOK_CELSIUS[:, None]
    flow = np.where(column > 5, shear_term(fugacity, shear), 1.0)
    return np.asarray(
        NORSOK_KT[:, None]
        * fugacity ** np.where(column < 20, 0.36, 0.62)
        * flow
        * _ph_factors(np.clip(ph, *NORSOK_PH))
    )


def norsok(celsius: Array, fugacity: Array, shear: Array, ph: Array) -> Array:
    """NORSOK M-506, interpolated between its temperatures and held level beyond them."""
    place = np.interp(celsius, NORSOK_CELSIUS, np.arange(len(NORSOK_KT)))
    below, points = np.minimum(place.astype(int), len(NORSOK_KT) - 2), np.arange(len(celsius))
    rates = norsok_table(fugacity, shear, ph)
    return np.asarray(rates[below, points] * (below + 1 - place) + rates[below + 1, points] * (place - below))


def reaction_rate(kelvin: Real, fugacity: Real, ph: Real, own_ph: Real) -> Real:
    """de Waard, Lotz and Dugstad (1995)."""
    return 10 ** (4.93 - 1119 / kelvin + 0.58 * np.log10(fugacity) - 0.34 * (ph - own_ph))


def transfer_rate(fugacity: Real, velocity: Real, bore: Real) -> Real:
    return 2.45 * fugacity * velocity**0.8 / bore**0.2


def scale_factor(kelvin: Real, fugacity: Real) -> Real:
    return np.minimum(10 ** (2400 / kelvin - 0.6 * np.log10(fugacity) - 6.7), 1)


def de_waard(reaction: Real, transfer: Real, scale: Real) -> Real:
    return scale * reaction * transfer / (reaction + transfer)


def with_inhibitor(rate: Real, inhibited: Real, availability: Real) -> Real:
    return availability * np.minimum(inhibited, rate) + (1 - availability) * rate
