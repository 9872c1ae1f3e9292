"""From a file to one series of prevalences."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from components.survey import columns, delimited, filters, numbers, units, years
from components.survey.grid import cell
from components.survey.reading import OpenQuestionError, Reading, among, folded, listing
from components.survey.table import Table, find
from components.survey.workbook import open_workbook
from model.support.errors import InputError, quoted

_NO_TABLE = "needs years or dates down one column or across one row, with numbers beside them."

Entry = tuple[float, str]  # a year, and the text of its value


@dataclass(frozen=True)
class Series:
    name: str
    time: list[float]
    prevalence: list[float]
    unit: str


@dataclass(frozen=True)
class _Selection:
    """The text for each year, with the words and the nearby cells that may tell its unit."""

    name: str
    points: dict[float, str]
    hints: dict[str, str]
    around: list[str]


def read(content: bytes, reading: Reading) -> Series:
    # In two steps, so that a large table is freed before its numbers are read.
    return _series(_selection(content, reading), reading)


def _selection(content: bytes, reading: Reading) -> _Selection:
    table = _table(content, reading)
    reading.notes += table.notes
    return (_across if table.across else _down)(table, columns.classify(table), reading)


def _table(content: bytes, reading: Reading) -> Table:
    book = open_workbook(content)
    if book is None:
        grid = delimited.read(content, reading.options.get("encoding"))
        if not grid.rows:
            raise InputError("The file is empty.")
        if "sheet" in reading.options:
            reading.note("A text file has no sheets, so sheet was ignored.")
        if table := find(grid):
            return table
        raise InputError(f"No series was found. The file {_NO_TABLE}")
    chosen = reading.pick("sheet", book.sheets)
    for sheet in [chosen] if chosen else book.sheets:
        if table := find(book.grid(sheet)):
            reading.offer("sheet", "Sheet", list(book.sheets), sheet)
            if len(book.sheets) > 1:
                why = "as chosen" if chosen else f"the first of {len(book.sheets)} with a series"
                reading.note(f"The sheet {quoted(sheet)} was read, {why}.")
            return table
    reading.offer("sheet", "Sheet", list(book.sheets), chosen)
    raise InputError(f"No series was found. A sheet {_NO_TABLE}")


def _down(table: Table, kinds: columns.Columns, reading: Reading) -> _Selection:
    time = columns.time_column(table, kinds, reading)
    wanted = filters.parse(table, reading)
    value = columns.value_column(table, kinds, {time, *wanted}, reading)
    if value == time:
        raise InputError("time and value must be different columns.")
    if value:
        reading.note(columns.describe(time, value))
    at, rows = table.names.index(time), table.rows
    year_of = years.read(filters.entries(table, time, range(len(rows))), reading)
    dated = [k for k, row in enumerate(rows) if cell(row, at) in year_of]
    if not dated:
        raise InputError(f"time must be a column of years or dates, which {quoted(time)} is not.")
    _note_left_out(table, dated, "no year or date", reading)
    filters.fill_down(table, kinds.labels, dated, reading)
    repeats = len({rows[k][at] for k in dated}) < len(dated)
    useful = [*kinds.labels, *([*kinds.codes, *kinds.times] if repeats else [])]
    useful = [name for name in useful if name not in (time, value)]
    kept, varying = filters.apply(table, dated, wanted, useful, reading)
    if not value:
        message = f"Several columns hold numbers. Set value to one of {listing(kinds.values)}."
        raise OpenQuestionError("value", message)
    column = table.names.index(value)
    entries = ((year_of[rows[k][at]], cell(rows[k], column)) for k in kept)
    points = _points(entries, varying, reading)
    beside = [name for name in columns.main_columns(kinds.values) if name not in kinds.codes]
    around = [table.names.index(name) for name in (value, *beside)]
    hints = {"heading": value, "row's label": _labels(table, kinds, kept[0]), "title": table.title}
    name = ", ".join([value, *(cell(rows[kept[0]], table.names.index(n)) for n in wanted)])
    return _Selection(name, points, hints, _sample(table, dated, around))


def _across(table: Table, kinds: columns.Columns, reading: Reading) -> _Selection:
    ignored = ", so time was ignored" if "time" in reading.options else ""
    reading.note(f"The years run across the top{ignored}.")
    year_of = years.read(list(table.across.values()), reading)
    times = {column: year_of[text] for column, text in table.across.items() if text in year_of}
    if not times:
        raise InputError(f"No series was found. The file {_NO_TABLE}")
    if unused := [name for k, name in enumerate(table.names) if k and k not in times]:
        reading.note(f"Not read as years: {listing(unused)}.")
    first = min(times)
    filled = [
        k
        for k, row in enumerate(table.rows)
        if len(row) > first and any(numbers.read(cell(row, c)) for c in times)
    ]
    _note_left_out(table, filled, "no numbers", reading)
    filters.fill_down(table, kinds.labels, filled, reading)
    wanted = filters.parse(table, reading)
    if "value" in reading.options:  # here a series is a row, which goes by its label
        owners = {e: n for n in kinds.labels[11::-1] for e in filters.entries(table, n, filled)}
        label = among("value", reading.options["value"], owners)
        wanted.setdefault(owners[label], label)
    kept, varying = filters.apply(table, filled, wanted, kinds.labels, reading)
    if len(kept) > 1 and varying:
        raise _several("Several rows hold a series.", varying)
    entries = ((year, cell(table.rows[k], c)) for k in kept for c, year in times.items())
    points = _points(entries, varying, reading)
    labels = _labels(table, kinds, kept[0])
    hints = {"row's label": labels, "heading": " ".join(kinds.labels), "title": table.title}
    return _Selection(labels, points, hints, _sample(table, filled, list(times)))


def _labels(table: Table, kinds: columns.Columns, row: int) -> str:
    texts = (cell(table.rows[row], table.names.index(name))[:120] for name in kinds.labels[:12])
    return ", ".join(filter(None, texts))


def _sample(table: Table, rows: Sequence[int], within: list[int]) -> list[str]:
    return [cell(table.rows[k], c) for k in rows[:: len(rows) // 100 + 1] for c in within[:30]]


def _note_left_out(table: Table, kept: list[int], lack: str, reading: Reading) -> None:
    if count := len(table.rows) - len(kept):
        first = next((k for k, row in enumerate(kept) if k != row), len(kept))
        text = quoted(" ".join(table.rows[first][:6]).strip())
        more = f", and {count - 1:,} more" if count > 1 else ""
        reading.note(f"Left out, with {lack}: row {table.numbers[first]}, {text}{more}.")


def _several(problem: str, varying: list[str]) -> InputError:
    if not varying:
        return InputError(f"{problem} No column tells them apart for a filter: remove all but one.")
    return OpenQuestionError(
        "filter", f"{problem} Pick one with a filter (COLUMN:VALUE) on {listing(varying)}."
    )


def _points(entries: Iterable[Entry], varying: list[str], reading: Reading) -> dict[float, str]:
    """One entry a year. Different values for one year are never merged."""
    texts: dict[float, str] = {}
    repeated = False
    for year, text in entries:
        if year in texts:
            repeated = True
            if text != texts[year] and (varying or numbers.read(text) != numbers.read(texts[year])):
                pair = f"{quoted(texts[year])} and {quoted(text)}"
                raise _several(f"There are several rows for {year:g}, with {pair}.", varying)
        texts[year] = text
    if repeated:
        reading.note("Rows that repeat both a year and its value were counted once.")
    if varying:
        reading.note(f"The rows differ in {listing(varying)}, and were taken as one series.")
    return texts


def _series(selection: _Selection, reading: Reading) -> Series:
    time, found, missing, unread = [], [], [], []
    for year in sorted(selection.points):
        text = selection.points[year]
        if number := numbers.read(text):
            time.append(year)
            found.append(number)
        elif numbers.is_missing(folded(text)):
            missing.append(f"{year:g}")
        else:
            unread.append(f"{year:g}: {text[:40]}")
    if not found:
        raise InputError("The chosen rows hold no numbers. Check value and filter.")
    if missing:
        reading.note(f"Left out, with no value: {listing(missing)}.")
    if unread:
        reading.note(f"Left out, as not plain numbers: {listing(unread)}.")
    if any(number.marked for number in found):
        reading.note("Footnote marks and margins beside numbers were ignored.")
    doubt = None
    if commas := [text for text in selection.points.values() if "," in text]:
        reading.note("Commas in numbers were read as decimal commas.")
        if all(map(numbers.may_be_thousands, commas)):
            doubt = f"{quoted(commas[0])} may be a count, or have a decimal comma."
    nearby = (number.value for number in map(numbers.read, selection.around) if number)
    if max(number.value for number in found) <= 1 and any(1 < each <= 100 for each in nearby):
        doubt = "These values could be shares, but others in the table look like percent."
    prevalence, unit = units.shares(found, selection.hints, doubt, reading)
    return Series(selection.name, time, prevalence, unit)
