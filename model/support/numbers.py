"""Numbers written for people."""

import math
from functools import lru_cache

SMALLEST_SHARE = 1e-7  # that is written out


@lru_cache(4096)  # the frames of a drag write the same few numbers many times
def number(value: float, digits: int = 3) -> str:
    """To some significant digits, never dropping whole ones, with a true minus sign."""
    if value and not 1e-5 <= abs(value) < 1e9:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        text = f"{float(mantissa):.{digits}g}e{int(exponent)}"
    else:
        places = max(0, digits - 1 - math.floor(math.log10(abs(value)))) if value else 0
        text = f"{value + 0.0:,.{places}f}"
        text = text.rstrip("0").rstrip(".") if "." in text else text
    return text.replace("-", "−")


def percent(share: float, digits: int = 2) -> str:
    """A share in percent, which reads 0% or 100% only if it is."""
    if 0 < abs(share) < SMALLEST_SHARE:
        return "under 0.00001%" if share > 0 else "just under 0%"
    while digits < 6 and share != 1 and number(100 * share, digits) == "100":
        digits += 1
    return number(100 * share, digits) + "%"
