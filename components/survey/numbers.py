"""From a cell's text to a number."""

import re
from typing import NamedTuple

MARKS = r"(?:\s*(?:[*#†‡§^¹²³⁰⁴-⁹ᵃ-ᶻ]|\(\w{1,2}\)|\[\w{1,6}\]))*"
_NUMBER = re.compile(
    rf"{MARKS}\s*(?P<before>%?)"
    r"(?P<digits>[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d{1,2})?)"
    rf"\s*(?P<sign>[%‰]|per ?cent|)(?P<mark>(?: ?[a-z])?{MARKS})"
    r"(?P<margin>\s*(?:±\s*[\d.,]+%?|[(\[]\d[\d.,%]*\s*(?:[-–;]|, |to)\s*\d[\d.,%]*[)\]]))?"
)
_MISSING = re.compile(
    r"[\W_]*(?:n\W?[apd]|nan|null|none|missing|suppressed|not \w+|no data|[a-z])?[\W_]*"
)
_PLAIN = {
    **str.maketrans("−٫·\xa0", "-.. ", "\u200b\u200e\u200f"),
    **{wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)},
}


class Number(NamedTuple):
    value: float
    sign: str  # "%", "‰" or ""
    marked: bool


def plain(text: str) -> str:
    """In lower case, without full-width forms, invisible characters or a leading apostrophe."""
    return (text if text.isascii() else text.translate(_PLAIN)).lower().removeprefix("'")


def read(text: str) -> Number | None:
    """A comma is a decimal comma: no prevalence is large enough to need thousands."""
    if len(text) > 40:
        return None
    if not (found := _NUMBER.fullmatch(plain(text))):
        return None
    sign = found["sign"] or found["before"]
    marked = bool(found["mark"] or found["margin"] or found.start("before"))
    return Number(float(found["digits"].replace(",", ".")), "%" if sign[1:] else sign, marked)


def is_missing(text: str) -> bool:
    return len(text) <= 20 and _MISSING.fullmatch(text.lower()) is not None


def may_be_thousands(text: str) -> bool:
    return re.fullmatch(r"[1-9]\d{0,2},\d{3}", text) is not None
