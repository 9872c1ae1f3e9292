"""Narrows a long table to the rows of one series."""

from collections.abc import Sequence

from components.survey.grid import cell
from components.survey.reading import Reading, among, folded
from components.survey.table import Table
from model.support.errors import InputError, quoted

_MOST_OFFERED = 12


def parse(table: Table, reading: Reading) -> dict[str, str]:
    """Each filter's value by its column. Either may hold a colon."""
    known = {folded(name) for name in table.names}
    wanted: dict[str, str] = {}
    for text in reading.filters:
        if not (colons := [k for k, letter in enumerate(text) if letter == ":"][:10]):
            raise InputError(f"filter must have the form COLUMN:VALUE, not {quoted(text)}.")
        split = next((k for k in reversed(colons) if folded(text[:k]) in known), colons[0])
        name, value = among("A filter's column", text[:split], table.names), text[split + 1 :]
        if folded(wanted.setdefault(name, value)) != folded(value):
            raise InputError(f"filter gives more than one value for {quoted(name)}.")
    return wanted


def entries(table: Table, name: str, kept: Sequence[int]) -> list[str]:
    """A column's different entries in the `kept` rows, in order."""
    column, rows = table.names.index(name), table.rows
    return list(dict.fromkeys([cell(rows[k], column) for k in kept]))


def apply(
    table: Table, rows: Sequence[int], wanted: dict[str, str], useful: list[str], reading: Reading
) -> tuple[Sequence[int], list[str]]:
    """The rows that pass, and the `useful` columns in which they still differ."""
    kept, chosen = rows, {}
    for name, text in wanted.items():
        column, listed = table.names.index(name), entries(table, name, rows)
        chosen[name] = among(f"The filter on {quoted(name)}", text, listed)
        target = folded(text)
        alike = {entry for entry in listed if folded(entry) == target}
        kept = [k for k in kept if cell(table.rows[k], column) in alike]
        reading.note(f"Only rows where {quoted(name)} is {quoted(chosen[name])} are used.")
    varying: list[str] = []
    for name in table.names:
        if name in chosen:
            reading.offer("filter", name, entries(table, name, rows), chosen[name])
        elif name in useful and len(varying) < _MOST_OFFERED:
            listed = entries(table, name, kept)
            if len({folded(entry) for entry in listed[:50]}) > 1:
                varying.append(name)
                reading.offer("filter", name, listed, None)
    if not kept:
        raise InputError("No row passes every filter. Change or remove one.")
    return kept, varying


def fill_down(table: Table, labels: list[str], rows: Sequence[int], reading: Reading) -> None:
    """A first column that names each group only once, as merged cells do, applies to the group."""
    if table.names[0] not in labels or not rows or not table.rows[rows[0]][0]:
        return
    label, filled = "", False
    for k in rows:
        label = table.rows[k][0] or label
        if not table.rows[k][0]:
            table.rows[k], filled = (label, *table.rows[k][1:]), True
    if filled:
        reading.note(f"Blank cells in {quoted(table.names[0])} take the label above them.")
