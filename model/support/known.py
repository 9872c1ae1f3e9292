"""Answers to yes-or-no questions, of which some may not be known."""

from __future__ import annotations

from dataclasses import dataclass

from .arrays import Flags


@dataclass(frozen=True)
class Known:
    """One answer per case. Where neither `yes` nor `no` is set, it is not known."""

    yes: Flags
    no: Flags

    @property
    def unknown(self) -> Flags:
        unknown: Flags = ~(self.yes | self.no)
        return unknown

    def __invert__(self) -> Known:
        return Known(self.no, self.yes)

    def __getitem__(self, case: int) -> bool | None:
        return True if self.yes[case] else False if self.no[case] else None
