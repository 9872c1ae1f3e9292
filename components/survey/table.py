"""Finds the table within a grid, among titles and footnotes, and which way its years run."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from components.survey import numbers, years
from components.survey.grid import MAX_CELLS, Grid, Row, TooLargeError, cell
from components.survey.reading import folded
from model.support.errors import InputError

_SEARCHED_ROWS = 200
_SEARCHED_CELLS = 30_000
_SAMPLE = 60


@dataclass
class Table:
    names: list[str]
    rows: list[Row]
    numbers: Sequence[int]
    across: dict[int, str]  # the columns that are headed by a year, if years run across the top
    title: str
    notes: list[str]

    def sample(self, column: int) -> list[str]:
        """Some of a column's entries, from all along it, leaving out the missing ones."""
        texts = list(dict.fromkeys([row[column] for row in self.rows if column < len(row)]))
        some = texts[:: len(texts) // _SAMPLE + 1]
        return [text for text in some if len(text) == 1 or not numbers.is_missing(text)]


def find(grid: Grid) -> Table | None:
    rows, searched = grid.rows, 0
    for index, row in enumerate(rows[:_SEARCHED_ROWS]):
        if (searched := searched + len(row)) > _SEARCHED_CELLS:
            break
        times = [column for column, text in enumerate(row) if years.is_time(text)]
        if not times:
            continue
        below = rows[index + 1 : index + 9]
        valued = any(numbers.read(text) for k, text in enumerate(row) if k not in times)
        goes_on = [any(years.is_time(cell(other, k)) for k in times) for other in below]
        if len(times) > 1 and not valued and below and not all(goes_on[:2]):
            if any(numbers.read(cell(other, k)) for other in below for k in times):
                return _table(grid, index, index + 1, {k: row[k] for k in times})
        elif (valued and (any(goes_on) or index or not below)) or any(goes_on[:1]):
            return _table(grid, _heading(rows, index), index, {})
    return None


def _heading(rows: list[Row], first: int) -> int | None:
    """The nearest row above the data that is as full as any there, passing over subheadings."""
    near = range(first - 1, max(first - 6, -1), -1)
    filled = {
        k: (sum(map(bool, rows[k])), not any(map(str.isdigit, rows[k])))
        for k in near
        if not any(map(_is_entry, rows[k]))
    }
    best = max(filled, key=filled.__getitem__, default=None)
    if best is None or len(rows[best]) < 2:
        return None
    return best


def _is_entry(text: str) -> bool:
    return numbers.read(text) is not None and not text.isdigit()


def _table(grid: Grid, heading: int | None, first: int, across: dict[int, str]) -> Table:
    start = first if heading is None else heading + 1
    rows, places = grid.rows[start:], grid.numbers[start:]
    headings = () if heading is None else grid.rows[heading]
    above = grid.rows[: first if heading is None else heading]
    if grid.comma_separated:
        _refuse_split_numbers(rows, places, len(headings))
    names: dict[str, str] = {}
    width = max(len(headings), *map(len, rows))
    if width * len(rows) > 2 * MAX_CELLS:  # mostly empty, but every column is looked through
        raise TooLargeError(f"{MAX_CELLS:,} cells")
    for column in range(width):
        name = " ".join(cell(headings, column).split())[:120] or f"Column {column + 1}"
        while folded(name) in names:
            name += f" ({column + 1})"
        names[folded(name)] = name
    notes = list(grid.notes)
    if heading is None:
        notes.append("The table has no headings.")
    if above:
        notes.append(f"Everything above row {grid.numbers[len(above)]} was taken as a title.")
    footnotes = [row for row in rows[-10:] if len(row) == 1]
    title = " ".join(text[:300] for row in (*above, *footnotes) for text in row[:5])
    table = Table(list(names.values()), rows, places, across, title, notes)
    _add_sections(table)
    return table


def _refuse_split_numbers(rows: list[Row], places: Sequence[int], width: int) -> None:
    for row, place in zip(rows, places, strict=True):
        overlong = len(row) > max(width, 2) and (width or len(row) == 3)
        if overlong and row[-2].isdigit() and re.fullmatch(r"\d+ ?%?", row[-1]):
            raise InputError(
                f"Row {place} has more cells than there are headings, as if a decimal comma had "
                "split a number. Use decimal points, or separate the columns by semicolons."
            )


def _add_sections(table: Table) -> None:
    """Subheadings that stand alone in a row, such as "Males", become a column to filter by."""
    rows = table.rows
    starts = {
        k: rows[k][0]
        for k in range(len(rows) - 1)
        if len(rows[k]) == 1 and len(rows[k + 1]) > 1 and not years.is_time(rows[k][0])
    }
    width = len(table.names)
    if len(starts) < 2 or len(rows) * width > 100_000 or "section" in map(folded, table.names):
        return
    section = ""
    for k, row in enumerate(rows):
        section = starts.get(k, section)
        if len(row) > 1:
            rows[k] = (*row, *[""] * (width - len(row)), section)
    table.names.append("Section")
