"""Reads and writes the query string that holds a scenario and a view's options."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar
from urllib.parse import parse_qsl, urlencode

from components.link.options import OPTIONS, PIN, Option, read_number
from model import MODELS, InputError, Scenario
from model.definition.declaration import Model
from model.definition.registry import DEFAULT_MODEL
from model.support.errors import quoted, require_one_of, suggestion

T = TypeVar("T")

VERSION = "1"
MAX_LENGTH = 8000
_MAX_KEYS = 100
_TRACKING_PREFIXES = ("utm_", "mc_", "_hs", "mtm_", "pk_", "_ga", "_gl")
_TRACKING_KEYS = {
    *("fbclid", "gclid", "gclsrc", "dclid", "gbraid", "wbraid", "gad_source", "msclkid", "yclid"),
    *("twclid", "ttclid", "igshid", "igsh", "li_fat_id", "mkt_tok", "srsltid", "si", "ref"),
    *("authuser", "usp"),
}


@dataclass(frozen=True)
class Link:
    """All that could be read from a query string, and the `problems` with the rest, by key."""

    scenario: Scenario
    texts: Mapping[str, str]
    values: Mapping[str, Any]
    problems: Mapping[str, str]

    @property
    def model(self) -> Model:
        return self.scenario.model

    def __getitem__(self, option: Option[T]) -> T:
        value: T = self.values.get(option.key, option.default)
        return value

    def query(self, **changes: str | float | None) -> str:
        """The link written out again, with some keys set or (by None) removed."""
        return write(scenario_pairs(self.scenario) | dict(self.texts) | changes)

    def change(self, **changes: str | float | None) -> Link:
        return read(self.query(**changes))

    def checked(self) -> Link:
        """Refuse a link with any problem, as the data routes do."""
        if self.problems:
            raise InputError(" ".join(list(self.problems.values())[:5]))
        return self


def read(query: str) -> Link:
    """Read what can be read. Whatever is absent or wrong takes its default."""
    given, problems = _split(query)
    if given.pop("v", VERSION) != VERSION:
        problems["v"] = f"v must be {VERSION}: this link may come from a newer release."
    try:
        scenario = Scenario.of(require_one_of("model", given.pop("model", DEFAULT_MODEL), MODELS))
    except InputError as error:
        scenario, problems["model"] = Scenario.of(), str(error)
    model, texts, values = scenario.model, {}, {}
    for key, text in given.items():
        try:
            if key in model.parameter_names:
                scenario = scenario.with_values({key: read_number(key, text)})
            elif key == "start":
                scenario = scenario.change(start=[read_number(key, t) for t in text.split(",")])
            elif key == "horizon":
                scenario = scenario.change(horizon=read_number(key, text))
            elif key in OPTIONS:
                value = OPTIONS[key].read(key, text, model)
                if key == PIN.key and read_scenario(text, key).model is not model:
                    raise InputError("pin must be a scenario of the same model.")
                values[key], texts[key] = value, text
            else:
                raise InputError(_unknown(key, model))
        except InputError as error:
            problems[key] = str(error)
    return Link(scenario, texts, values, problems)


def read_kept(query: str, field: str) -> Link:
    """Read a link that is kept inside another link or a file, under the name `field`."""
    link = read(query)
    if link.problems:
        raise InputError(f"{field}: {next(iter(link.problems.values()))}")
    return link


def read_scenario(query: str, field: str) -> Scenario:
    """As `read_kept`, where only a scenario may be kept."""
    if _split(query)[0].keys() & OPTIONS.keys():
        raise InputError(f"{field} must hold a scenario and nothing else.")
    return read_kept(query, field).scenario


def scenario_keys(model: Model) -> list[str]:
    return ["model", *model.parameter_names, "start", "horizon"]


def scenario_pairs(scenario: Scenario) -> dict[str, str | float | None]:
    """A scenario's keys and values, leaving out the defaults."""
    model = scenario.model
    pairs: dict[str, str | float | None] = {"v": VERSION, "model": model.name}
    for parameter, value in zip(model.parameters, scenario.values, strict=True):
        if value != parameter.default:
            pairs[parameter.name] = value
    if scenario.start != model.start:
        pairs["start"] = exact_list(scenario.start)
    if scenario.horizon != model.family.horizon:
        pairs["horizon"] = scenario.horizon
    return pairs


def scenario_query(scenario: Scenario, **options: str | float | None) -> str:
    return write(scenario_pairs(scenario) | options)


def file_name(link: Link, content: str) -> str:
    """A name for a download, which is the same for all files of one scenario but for `content`."""
    fingerprint = hashlib.sha256(scenario_query(link.scenario).encode()).hexdigest()[:6]
    return f"{link.model.name}-{content}-{fingerprint}"


def write(pairs: Mapping[str, str | float | None]) -> str:
    texts = {k: v if isinstance(v, str) else exact(v) for k, v in pairs.items() if v is not None}
    return urlencode(texts, safe=",:")


def exact(number: float) -> str:
    """The shortest text that reads back as the very same number."""
    return repr(float(number)).removesuffix(".0")


def exact_list(numbers: Iterable[float]) -> str:
    return ",".join(map(exact, numbers))


def _split(query: str) -> tuple[dict[str, str], dict[str, str]]:
    """The keys with their texts, and the problems with keys that have more than one."""
    if len(query) > MAX_LENGTH or query.count("&") > _MAX_KEYS:
        return {}, {"*": f"A link may have at most {MAX_LENGTH:,} characters and {_MAX_KEYS} keys."}
    readable = query.encode(errors="replace").decode().removeprefix("?")
    pairs = dict.fromkeys(parse_qsl(readable, keep_blank_values=True))
    kept = [
        (key, text)
        for key, text in pairs
        if key.lower() not in _TRACKING_KEYS and not key.lower().startswith(_TRACKING_PREFIXES)
    ]
    repeated = [key for key, count in Counter(key for key, _ in kept).items() if count > 1]
    return (
        {key: text for key, text in kept if key not in repeated},
        {key: f"{quoted(key)} is given more than once, with different values." for key in repeated},
    )


def _unknown(key: str, model: Model) -> str:
    elsewhere = any(key in other.parameter_names for other in MODELS.values())
    hint = "" if elsewhere else suggestion(key, [*scenario_keys(model), *OPTIONS])
    names = ", ".join(model.parameter_names)
    return f"{quoted(key)} is not a parameter of {model.name} ({names}) or an option.{hint}"
