"""The speed of the analyses, in units of U: one `solve_ivp` run of the default scenario."""

import time
from collections.abc import Callable, Iterable

from scipy.integrate import solve_ivp

import model as lab
from model.cache import forget_everything

SCENARIO = lab.Scenario.of()


def ecstasy(t: float, state: Iterable[float]) -> list[float]:
    """The default model written out by hand, as quick as plain Python gets."""
    A, S, I, V = state
    joining = 0.0391 * A * (S + I) - 0.032 * A * S
    starting = 0.275 * S * I
    quitting = 0.011 * I * (1 - I) + 0.016 * I - 0.5 * V * I
    leaving = 0.05 * A * V
    return [
        0.007 * (1 - A) - joining + leaving,
        joining - starting - 0.007 * S,
        starting - quitting - 0.007 * I,
        quitting - leaving - 0.007 * V,
    ]


def seconds(work: Callable[[], object], repeats: int = 15) -> float:
    """The best of several timings, each with empty caches, after one run to warm up."""
    timings = []
    for _ in range(repeats + 1):
        forget_everything()
        began = time.perf_counter()
        work()
        timings.append(time.perf_counter() - began)
    return min(timings[1:])


def unit() -> float:
    return seconds(lambda: solve_ivp(ecstasy, (0, 600), SCENARIO.start, rtol=1e-8), 50)


def report(name: str, figure: float, target: float, unit: str, at_least: bool = False) -> None:
    met = figure >= target if at_least else figure <= target
    bound = "at least" if at_least else "at most"
    print(f"{name:<58}{figure:>9.2f} {unit:<3} {bound} {target:g}{'' if met else '  MISSED'}")


def live() -> object:
    return [f(SCENARIO) for f in (lab.trajectory, lab.thresholds, lab.equilibria, lab.fate)]


JOBS: list[tuple[str, Callable[[], object], float]] = [
    ("Trajectory, thresholds, equilibria and fate", live, 1),
    ("Bifurcation diagram in φ", lambda: lab.bifurcation(SCENARIO), 5),
    ("Bifurcation diagram in μ, the slowest", lambda: lab.bifurcation(SCENARIO, "mu"), 5),
]


def main() -> None:
    print(f"U = {1000 * unit():.2f} ms")
    for name, work, target in JOBS:
        report(name, seconds(work) / unit(), target, "U")


if __name__ == "__main__":
    main()
