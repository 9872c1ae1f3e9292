"""Every key that a link may hold beside its scenario. Once released, a key is permanent."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from components.lessons.lesson import LESSONS
from components.link import written
from model import MODELS, InputError
from model.analyses.campaign import STRENGTH_LIMITS
from model.analyses.control import POPULATION_LIMITS, WEIGHT_LIMITS
from model.analyses.fit import MAX_SAMPLE, MAX_STEPS
from model.analyses.regimes import MAX_SIZE
from model.analyses.stochastic import MAX_PEOPLE, MAX_RUNS, MAX_SEED
from model.analyses.uncertainty import DRAW_LIMITS, SPREAD_LIMITS
from model.definition.declaration import MAX_RATE, Model
from model.dynamics.trajectory import MAX_POINTS
from model.support.errors import quoted, require_one_of, require_within

T = TypeVar("T")
D = TypeVar("D")
Reader = Callable[[str, str, Model], T]  # from the key, the text and the link's model

_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_LONGEST = max(model.family.max_horizon for model in MODELS.values())
OPTIONS: dict[str, "Option[Any]"] = {}
_PER_NAME: list["PerName[Any]"] = []


@dataclass(frozen=True)
class Option(Generic[T]):
    key: str
    read: Reader[T]
    default: T


def option(key: str, read: Reader[T], default: D) -> Option[T | D]:
    declared: Option[T | D] = Option(key, read, default)
    OPTIONS[key] = declared
    return declared


@dataclass(frozen=True)
class PerName(Option[T]):
    """An option for each of some `names` in a model. Its own key, such as `spread_*`, stands for
    all of theirs.
    """

    names: Callable[[Model], Sequence[str]]

    def __getitem__(self, name: str) -> Option[T]:
        return Option(self.key.replace("*", name), self.read, self.default)


def per_name(
    key: str, read: Reader[T], names: Callable[[Model], Sequence[str]]
) -> PerName[T | None]:
    """Those of the built-in models are allowed in every link."""
    declared: PerName[T | None] = PerName(key, read, None, names)
    for model in MODELS.values():
        OPTIONS.update({declared[name].key: declared[name] for name in names(model)})
    _PER_NAME.append(declared)
    return declared


def option_named(key: str, model: Model) -> Option[Any] | None:
    own = (each[name] for each in _PER_NAME for name in each.names(model))
    return OPTIONS.get(key) or next((found for found in own if found.key == key), None)


def read_number(key: str, text: str) -> float:
    # In a query string, the + of an exponent arrives as a space.
    cleaned = text.strip().replace("e ", "e+").replace("E ", "e+")
    if len(cleaned) > 400 or not _NUMBER.fullmatch(cleaned):
        raise InputError(f"{key} must be a number such as 0.25, not {quoted(text)}.")
    return float(cleaned)


@dataclass(frozen=True)
class Number:
    """Reads a number within limits. A box for the option takes its limits from here."""

    low: float
    high: float

    def limits(self, model: Model) -> tuple[float, float]:
        return self.low, self.high

    def __call__(self, key: str, text: str, model: Model) -> float:
        return require_within(key, read_number(key, text), *self.limits(model))


class Value(Number):
    """A value of a parameter. A typed model's own limits may be wider."""

    def limits(self, model: Model) -> tuple[float, float]:
        ends = [end for parameter in model.parameters for end in parameter.limits]
        return min(self.low, *ends), max(self.high, *ends)


class Step(Value):
    """A change in a parameter, up or down."""

    def limits(self, model: Model) -> tuple[float, float]:
        largest = max(map(abs, super().limits(model)))
        return -largest, largest


class Time(Number):
    def limits(self, model: Model) -> tuple[float, float]:
        return self.low, max(self.high, model.family.max_horizon)


@dataclass(frozen=True)
class Whole(Number):
    def __call__(self, key: str, text: str, model: Model) -> int:
        number = super().__call__(key, text, model)
        if not number.is_integer():
            raise InputError(f"{key} must be a whole number, not {number:g}.")
        return int(number)


def one_of(*allowed: str) -> Reader[str]:
    return lambda key, text, model: require_one_of(key, text, allowed)


def among(allowed: Callable[[Model], Sequence[str]]) -> Reader[str]:
    return lambda key, text, model: require_one_of(key, text, allowed(model))


def list_of(read: Reader[T], most: int, or_all: bool = False) -> Reader[tuple[T, ...]]:
    """With `or_all`, there is also room for all the parameters of a typed model."""

    def read_list(key: str, text: str, model: Model) -> tuple[T, ...]:
        items = text.split(",")
        allowed = most + len(model.parameters) if or_all and model.text else most
        if len(items) > allowed:
            raise InputError(f"{key} may list at most {allowed} items, not {len(items)}.")
        return tuple(read(key, item.strip(), model) for item in items)

    return read_list


def a_range(key: str, text: str, model: Model) -> tuple[float, float]:
    ends = list_of(Value(0, MAX_RATE), 2)(key, text, model)
    if len(ends) != 2 or ends[0] >= ends[1]:
        raise InputError(f"{key} must be two rising numbers such as 0.01,0.5, not {quoted(text)}.")
    return ends[0], ends[1]


def some_controls(key: str, text: str, model: Model) -> tuple[str, ...]:
    """A list of the model's controls, or "none" for the plain model."""
    if text == "none":
        return ()
    a_control = among(lambda _: [c.name for c in model.controls] or ["none"])
    return list_of(a_control, 10, or_all=True)(key, text, model)


def key_of(model: Model, name: str) -> str:
    """A parameter's key in a link. A prefix keeps the names that users choose apart from ours."""
    return name if model.name in MODELS else f"p.{name}"


def parameter_keys(model: Model) -> dict[str, str]:
    """The parameters' names, by their keys."""
    return {key_of(model, name): name for name in model.parameter_names}


def slider_keys(model: Model) -> list[str]:
    """`start.I` stands for one share within `start`; the first class takes what is left."""
    return [*parameter_keys(model), *(f"start.{name}" for name in model.class_names[1:]), "horizon"]


def a_slider(key: str, text: str, model: Model) -> str:
    """The key of a slider. A parameter may also go by its name."""
    if text in model.parameter_names and text not in slider_keys(model):
        return key_of(model, text)
    return require_one_of(key, text, slider_keys(model))


def any_text(key: str, text: str, model: Model) -> str:
    return text


a_class = among(lambda model: model.class_names)
a_parameter = among(lambda model: model.parameter_names)

# The page
a_view = one_of(
    "explore",
    "tipping",
    "interventions",
    "uncertainty",
    "data",
    "lessons",
    "papers",
    "saved",
    "write",
)
VIEW = option("view", a_view, "explore")
MODE = option("mode", one_of("present", "embed"), None)
PLOTS = {
    "trajectory": "Over time",
    "bifurcation": "Where it can settle",
    "basins": "Which starts tip",
    "regimes": "Which parameters tip",
    "portrait": "Phase portrait",
    "hysteresis": "Hysteresis",
    "levers": "Which lever",
    "campaign": "Campaign",
    "control": "Optimal policy",
}
PLOT = option("plot", one_of(*PLOTS), "trajectory")
SLIDERS = option("sliders", list_of(a_slider, 12, or_all=True), None)

# Trajectories
POINTS = option("points", Whole(2, MAX_POINTS), None)
SCALE = option("scale", one_of("linear", "log"), "linear")
PIN = option("pin", any_text, None)  # a scenario's query string, which the link parser checks

# The bifurcation diagram
VARY = option("vary", a_parameter, None)
FROM = option("from", Value(0, MAX_RATE), None)
TO = option("to", Value(0, MAX_RATE), None)
SHOW = option("show", a_class, None)
AXIS = option("axis", one_of("log", "linear", "R0"), "log")

# Tipping points
X_CLASS = option("x_class", a_class, None)
Y_CLASS = option("y_class", a_class, None)
Z_CLASS = option("z_class", a_class, None)
EXTENT = option("extent", Number(0.001, 1), None)
X_PARAMETER = option("x_parameter", a_parameter, None)
Y_PARAMETER = option("y_parameter", a_parameter, None)
X_RANGE = option("x_range", a_range, None)
Y_RANGE = option("y_range", a_range, None)
SIZE = option("size", Whole(2, MAX_SIZE), None)
DIMENSIONS = option("dimensions", one_of("2", "3"), "2")

# Interventions
PART = option("part", one_of("levers", "campaign", "optimal", "choi"), "levers")
INCREMENT = option("increment", Step(-MAX_RATE, MAX_RATE), None)
a_lever = among(lambda model: [p.name for p in model.levers])
LEVERS = option("levers", list_of(a_lever, 10, or_all=True), None)
STRENGTH = option("strength", Number(*STRENGTH_LIMITS), 50.0)
BEGIN = option("begin", Time(0, _LONGEST), None)
END = option("end", Time(0, _LONGEST), None)
CONTROLS = option("controls", some_controls, None)
WEIGHTS = option("weights", list_of(Number(*WEIGHT_LIMITS), 10, or_all=True), None)
WEIGHT_OF = per_name(
    "weight_*", Number(*WEIGHT_LIMITS), lambda model: [c.name for c in model.controls]
)
POPULATION = option("population", Number(*POPULATION_LIMITS), None)
U4 = option("u4", one_of("paper", "boost"), "paper")

# Uncertainty
SPREAD = option("spread", Number(*SPREAD_LIMITS), 10.0)
SPREAD_OF = per_name("spread_*", Number(*SPREAD_LIMITS), lambda model: model.parameter_names)
DRAWS = option("draws", Whole(*DRAW_LIMITS), 1000)
SEED = option("seed", Whole(0, MAX_SEED), 1)
PEOPLE = option("people", Whole(1, MAX_PEOPLE), 500)
RUNS = option("runs", Whole(1, MAX_RUNS), 200)

# A survey series: calendar years, the shares who use, and where they came from
MAX_SERIES = 300
YEARS = option("years", list_of(Number(-10_000, 10_000), MAX_SERIES), None)
SHARES = option("shares", list_of(Number(0, 1), MAX_SERIES), None)
SIZES = option("sizes", list_of(Number(1, MAX_SAMPLE), MAX_SERIES), None)
SOURCE = option("source", any_text, None)
EXAMPLE = option("example", one_of("ecstasy-australia", "smoking-us"), None)
FIRST = option("first", Number(-10_000, 10_000), None)
LAST = option("last", Number(-10_000, 10_000), None)
FIT = option("fit", list_of(a_parameter, 20, or_all=True), None)
CHANGE = option("change", a_parameter, None)
CHANGES = option("changes", one_of(*map(str, range(MAX_STEPS + 1)), "auto"), None)
PROJECT = option("project", Number(-10_000, 10_000), None)

# Lessons, papers and saved scenarios
LESSON = option("lesson", one_of(*LESSONS), None)
WRITTEN = option(written.KEY, lambda key, text, model: written.read_written(text), None)
SHEET = option("sheet", one_of("worksheet", "key"), None)
STEP = option("step", Whole(1, 99), 1)
GUESS = option("guess", any_text, None)
CHECKED = option("checked", Number(0, WEIGHT_LIMITS[1]), None)
IN_A_LESSON: tuple[Option[Any], ...] = (LESSON, WRITTEN, SHEET, STEP, GUESS, CHECKED)
COMPARE = option("compare", any_text, None)  # JSON, which the Saved view checks
SAVED_FROM = option("saved_from", a_view, None)  # the view that the Saved view saves
PAPER = option("paper", one_of("report", "song", "choi", "tobacco", "ours"), None)

# Any CSV route
TRACE = option("trace", one_of("0", "1"), "0")
BOM = option("bom", one_of("0", "1"), "0")
