"""Tobacco with rehabilitation of constant success."""

from . import _rehab

MODEL = _rehab.four_classes(
    "tobacco-rehab",
    "Rehab",
    "A fixed share of those who quit recover fully.",
    order=4,
    rehab=_rehab.G,
    success="g",
)
