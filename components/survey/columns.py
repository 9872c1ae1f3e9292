"""Tells a table's columns apart, and settles which hold the time and the values."""

import re
from dataclasses import dataclass

from components.survey import numbers, years
from components.survey.reading import OpenQuestionError, Reading, listing
from components.survey.table import Table
from model.support.errors import InputError, quoted


def _words(words: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![a-z])({words})(?![a-z])", re.IGNORECASE)


_TIME = _words("years?|yr|time|date|period|jahr|ann[ée]e|a[ñn]o|anno|jaar")
_SUPPORTING = _words(
    "low|lower|upp|upper|high|se|rse|sd|ci|lci|uci|lcl|ucl|moe|error|margin|n|sample|count|id|code"
)


@dataclass(frozen=True)
class Columns:
    """The names of the columns of each kind. Whole numbers with few values may be `codes` too."""

    times: list[str]
    values: list[str]
    labels: list[str]
    codes: list[str]


def classify(table: Table) -> Columns:
    kinds = Columns([], [], [], [])
    for column, name in enumerate(table.names):
        if column in table.across:
            continue
        texts = table.sample(column)
        dated, counted = sum(map(years.is_time, texts)), sum(map(bool, map(numbers.read, texts)))
        if table.across:
            if counted <= len(texts) / 2 or column < min(table.across):
                kinds.labels.append(name)
        elif dated and dated >= max(counted * 0.75, len(texts) / 5):
            kinds.times.append(name)
        elif counted and counted >= len(texts) / 2:
            kinds.values.append(name)
            if len(texts) <= 30 and all(text.isdigit() for text in texts if text):
                kinds.codes.append(name)
        else:
            kinds.labels.append(name)
    return kinds


def time_column(table: Table, kinds: Columns, reading: Reading) -> str:
    named = [name for name in kinds.times if _TIME.search(name)]
    chosen = reading.pick("time", table.names)
    if not chosen and len(likely := named or kinds.times) == 1:
        chosen = likely[0]
    if not chosen and not kinds.times:
        raise InputError(
            "No column holds years or dates throughout. Set time to the one that does."
        )
    reading.offer("time", "Time column", _with(kinds.times, chosen), chosen)
    if not chosen:
        raise OpenQuestionError(
            "time", f"Several columns hold years. Set time to one of {listing(kinds.times)}."
        )
    return chosen


def value_column(table: Table, kinds: Columns, taken: set[str], reading: Reading) -> str | None:
    """None if the user has to say. `taken` are the columns of the time and of the filters."""
    free = [name for name in kinds.values if name not in taken]
    chosen = reading.pick("value", table.names)
    if not chosen and not free:
        raise InputError(
            "No column beside the years holds numbers. Set value to the one that does."
        )
    if not chosen and len(likely := main_columns(free) or free) == 1:
        chosen = likely[0]
        if others := [name for name in free if name != chosen]:
            reading.note(f"Assumed to be margins, counts or codes, and unused: {listing(others)}.")
    reading.offer("value", "Value column", _with(free, chosen), chosen)
    return chosen


def main_columns(names: list[str]) -> list[str]:
    """Those that are not named like margins of error, sample sizes or codes."""
    return [name for name in names if not _SUPPORTING.search(name)]


def describe(time: str, value: str) -> str:
    return f"Time is the column {quoted(time)}, and the values are the column {quoted(value)}."


def _with(names: list[str], chosen: str | None) -> list[str]:
    return names if chosen is None or chosen in names else [chosen, *names]
