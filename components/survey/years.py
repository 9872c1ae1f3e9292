"""From the texts of a time column to calendar years."""

import calendar
import re
from collections.abc import Collection
from contextlib import suppress
from datetime import date

from components.survey.numbers import MARKS, plain
from components.survey.reading import OpenQuestionError, Reading
from model.support.errors import quoted

_YEAR = r"(?P<year>(?:1[89]|2[01])\d\d)"
_CLOCK = r"(?:[t ]\d\d?:\d\d[\d:.]*(?: ?[ap]m)?(?: ?(?:z|utc|[-+][\d:]+))?)?"
_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_NAME = rf"(?P<name>{'|'.join(_MONTHS)})[a-z]*\.?"
_FORMS = [
    re.compile(rf"{form}(?: ?[a-z])?{MARKS}")
    for form in (
        rf"(?:x|y|yr|fy|year)?[ _]?{_YEAR}(?P<fraction>[.,]\d+)?(?: \[yr\d+\])?",
        rf"(?:fy|sy)? ?{_YEAR} ?[-/–—−] ?(?P<end>\d\d?|\d{{4}})",
        rf"{_YEAR}[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?){_CLOCK}",
        rf"{_YEAR}(?P<month>[01]\d)(?P<day>[0-3]\d)",
        rf"(?P<one>\d\d?)[-/.] ?(?P<two>\d\d?)[-/.] ?(?:{_YEAR}|(?P<short>\d\d)){_CLOCK}",
        rf"(?P<month>\d\d?)[-/]{_YEAR}",
        rf"(?:(?P<day>\d\d?)[-. ]+)?{_NAME}[- ](?:{_YEAR}|(?P<short>\d\d))",
        rf"{_NAME} (?P<day>\d\d?),? {_YEAR}",
        rf"{_YEAR}[- ]?(?:m(?P<month>\d\d?)|{_NAME}|q(?P<quarter>[1-4]))",
        rf"q(?P<quarter>[1-4])[- ]{_YEAR}",
    )
]
_ORDERS = {"dmy": "Day first", "mdy": "Month first"}


def _match(text: str) -> re.Match[str] | None:
    if 4 <= len(text) <= 40:
        text = plain(text)
        for form in _FORMS:
            if found := form.fullmatch(text):
                return found
    return None


def is_time(text: str) -> bool:
    return _match(text) is not None


def read(texts: Collection[str], reading: Reading) -> dict[str, float]:
    """The year of each text that has one. The column as a whole settles 2001-02 and 01/02/2001."""
    found: dict[str, float] = {}
    unsettled: dict[str, tuple[int, int, int]] = {}
    spans: dict[str, tuple[int, int]] = {}
    dated = short = False
    for text in texts:
        if not (match := _match(text)):
            continue
        parts = match.groupdict()
        if parts.get("short"):
            year, short = 1950 + (int(parts["short"]) - 50) % 100, True
        else:
            year = int(parts["year"])
        if "fraction" in parts:
            found[text] = year + float((parts["fraction"] or "0").replace(",", "."))
        elif "end" in parts:
            spans[text] = year, int(parts["end"])
        elif "one" in parts:
            unsettled[text] = year, int(parts["one"]), int(parts["two"])
        else:
            month = _MONTHS.index(parts["name"]) + 1 if parts.get("name") else parts.get("month")
            month = month or 3 * int(parts["quarter"]) - 2
            _put(found, text, year, int(month), int(parts.get("day") or 1))
            dated = True
    if _are_months(spans.values()):
        dated = True
        for text, (year, month) in spans.items():
            _put(found, text, year, month, 1)
    elif spans:
        found |= {text: float(year) for text, (year, _) in spans.items()}
        text, (year, _) = next(iter(spans.items()))
        reading.note(f"A span of years counts as its first: {quoted(text)} is {year}.")
    if unsettled:
        day_first = _day_comes_first(unsettled, reading)
        for text, (year, one, two) in unsettled.items():
            _put(found, text, year, *((two, one) if day_first else (one, two)))
    if dated or unsettled:
        reading.note("Dates were turned into years with decimals: 1 July 2001 is about 2001.5.")
    if short:
        reading.note("Years with two digits were taken to lie from 1950 to 2049.")
    return found


def _put(found: dict[str, float], text: str, year: int, month: int, day: int) -> None:
    with suppress(ValueError):
        days = (date(year, month, day) - date(year, 1, 1)).days
        found[text] = round(year + days / (365 + calendar.isleap(year)), 4)


def _are_months(spans: Collection[tuple[int, int]]) -> bool:
    return all(1 <= end <= 12 for _, end in spans) and any(
        end != (year + 1) % 100 for year, end in spans
    )


def _day_comes_first(dates: dict[str, tuple[int, int, int]], reading: Reading) -> bool:
    given = reading.pick("dates", _ORDERS)
    if not given and any(one > 12 for _, one, _ in dates.values()):
        return True
    if not given and any(two > 12 for _, _, two in dates.values()):
        return False
    example = next((text for text, (_, one, two) in dates.items() if one != two), None)
    yearly = len({year for year, _, _ in dates.values()}) == len(dates)
    if example:
        reading.offer("dates", "Dates", _ORDERS, given or ("dmy" if yearly else None))
        if not given and not yearly:
            raise OpenQuestionError(
                "dates",
                f"{quoted(example)} may have the day or the month first. Set dates to dmy or mdy.",
            )
        if not given:
            reading.note(f"In dates such as {quoted(example)}, the day was assumed to come first.")
    return given != "mdy"
