"""A share that was estimated by counting, with its interval."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Proportion:
    """`low` and `high` bound the exact 95% interval of Clopper and Pearson."""

    share: float
    low: float
    high: float


def proportion(hits: int, trials: int) -> Proportion:
    from scipy.special import betaincinv  # slow to import, and not needed at first

    low = float(betaincinv(hits, trials - hits + 1, 0.025)) if hits else 0.0
    high = float(betaincinv(hits + 1, trials - hits, 0.975)) if hits < trials else 1.0
    return Proportion(hits / trials, low, high)
