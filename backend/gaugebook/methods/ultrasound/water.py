"""The speed and the attenuation of sound in pure water."""

import math

import numpy as np

from gaugebook.metrology.uncertain import Uncertain, total

_MARCZAK = (1402.385, 5.038813, -5.799136e-2, 3.287156e-4, -1.398845e-6, 2.787860e-9)
_PINKERTON = {0: 56.9, 5: 44.1, 10: 35.8, 15: 29.8, 20: 25.3, 30: 19.1, 40: 14.61, 50: 11.99, 60: 10.15}
"""α/f² in 10⁻¹⁵ s²/m, by the temperature in °C."""


def sound_speed(celsius: Uncertain) -> Uncertain:
    """In m/s (Marczak, J. Acoust. Soc. Am. 102 (1997) 2776)."""
    return total([factor * celsius**power if power else factor for power, factor in enumerate(_MARCZAK)])


def attenuation(celsius: float, megahertz: float) -> float:
    """Of the amplitude, in Np/m (Pinkerton, Proc. Phys. Soc. B 62 (1949) 129)."""
    logarithm = np.interp(celsius, list(_PINKERTON), np.log(list(_PINKERTON.values())))
    return math.exp(logarithm) * 1e-3 * megahertz**2
