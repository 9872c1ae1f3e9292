"""From an xlsx workbook to grids.

The XML is streamed and no tree is built, so that time and memory follow the cells that are there,
whatever dimensions a sheet claims. openpyxl supplies the rules for formats and dates.
"""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from xml.parsers import expat

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.cell import column_index_from_string, coordinate_to_tuple
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from components.survey.grid import MAX_COLUMNS, MAX_TEXTS, Grid, TooLargeError
from model.support.errors import InputError

MAX_UNPACKED = 60_000_000
MAX_ELEMENTS = 2_500_000
_MAX_PARTS = 5_000
_MAX_LISTED = 70_000  # Excel itself stops at 65,490 formats
_MAX_SHEETS = 500
_MAX_CHARACTERS = 10_000_000
_LONGEST_NUMBER = 25
_PIECE = 1 << 18
_DAMAGE = (zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, OSError, RuntimeError)

Attributes = dict[str, str]


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (*_DAMAGE, LookupError, ValueError, ArithmeticError):
        raise InputError(
            "This is not an xlsx workbook, or it is damaged. Save it again as xlsx or CSV."
        ) from None


class Workbook:
    @_refusing_damage()
    def __init__(self, content: bytes) -> None:
        if content.count(b"PK\1\2") > _MAX_PARTS:
            raise TooLargeError(f"{_MAX_PARTS:,} parts")
        self._archive = zipfile.ZipFile(io.BytesIO(content))
        parts = self._archive.infolist()
        if sum(part.file_size for part in parts) > MAX_UNPACKED:
            raise TooLargeError(f"{MAX_UNPACKED / 1e6:g} MB when unpacked")
        if any(part.compress_type not in (0, zipfile.ZIP_DEFLATED) for part in parts):
            raise zipfile.BadZipFile
        self._elements = self._characters = self._depth = 0
        book = dict(self._related("").values())["officeDocument"]
        related = self._related(book)
        self._epoch = WINDOWS_EPOCH
        found = []
        for tag, given in self._listed(book, "workbookPr", "sheet"):
            if given.get("date1904") in ("1", "true"):
                self._epoch = MAC_EPOCH
            if tag == "sheet":
                kind, path = related[{k.split(":")[-1]: v for k, v in given.items()}["id"]]
                if kind == "worksheet":
                    found.append((given.get("state", "visible") != "visible", given["name"], path))
        if len(found) > _MAX_SHEETS:
            raise TooLargeError(f"{_MAX_SHEETS} sheets")
        self.sheets = {name: path for _, name, path in sorted(found, key=lambda each: each[0])}
        paths = dict(related.values())
        self._formats = self._read_formats(paths["styles"]) if "styles" in paths else {}
        self._strings: list[str] = []
        if "sharedStrings" in paths:
            self._read_cells(paths["sharedStrings"])

    @_refusing_damage()
    def grid(self, sheet: str) -> Grid:
        return self._read_cells(self.sheets[sheet])

    def _stream(
        self,
        path: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None],
        text: Callable[[str], None] | None = None,
    ) -> None:
        def no_entities(*_: object) -> None:
            raise expat.ExpatError

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = no_entities
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler = text
        with self._archive.open(path) as part:
            while piece := part.read(_PIECE):
                opened = piece.count(b"<") - piece.count(b"</")
                self._elements += opened
                if self._elements > MAX_ELEMENTS:
                    raise TooLargeError("about 1,200,000 cells in a workbook")
                # The parser's own memory grows with nesting, with one tag, and with each new name.
                endless = len(piece) == _PIECE and not opened
                if endless or self._depth > 100 or len(parser.intern) > 10_000:
                    raise expat.ExpatError
                parser.Parse(piece, False)
        parser.Parse(b"", True)

    def _listed(self, path: str, *tags: str) -> list[tuple[str, Attributes]]:
        found = []

        def start(name: str, given: Attributes) -> None:
            self._depth += 1
            if (tag := name.rpartition(":")[2]) in tags:
                found.append((tag, given))
                if len(found) > _MAX_LISTED:
                    raise TooLargeError(f"{_MAX_LISTED:,} formats or parts")

        def end(_: str) -> None:
            self._depth -= 1

        self._stream(path, start, end)
        return found

    def _related(self, path: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that the part at `path` refers to, by its id."""
        folder, name = posixpath.split(path)
        listed = self._listed(posixpath.join(folder, "_rels", f"{name}.rels"), "Relationship")
        return {
            given["Id"]: (
                posixpath.basename(given["Type"]),
                posixpath.normpath(posixpath.join(folder, given["Target"])).lstrip("/"),
            )
            for _, given in listed
        }

    def _read_formats(self, path: str) -> dict[str, str]:
        """Which cell styles show a number as a "date" or as a "percent"."""
        codes = {str(number): code for number, code in BUILTIN_FORMATS.items()}
        kinds: list[str] = []
        for tag, given in self._listed(path, "numFmt", "cellXfs", "xf"):
            if tag == "numFmt":
                codes.setdefault(given["numFmtId"], given["formatCode"][:100])
            elif tag == "cellXfs":
                kinds.clear()
            else:
                code = codes.get(given.get("numFmtId", "0"), "")
                scaled = "%" in "".join(code.replace("\\%", "").split('"')[::2])
                kinds.append("percent" if scaled else "date" if is_date_format(code) else "")
        return {str(style): kind for style, kind in enumerate(kinds) if kind}

    def _count(self, texts: list[str]) -> None:
        self._characters += sum(map(len, texts))
        if self._characters > _MAX_CHARACTERS:
            raise TooLargeError(f"{_MAX_CHARACTERS:,} characters of text")

    def _shown(self, text: str, kind: str) -> str:
        try:
            if kind == "percent":
                return f"{float(text) * 100:.14g}%"
            return str(from_excel(float(text), self._epoch))[:10]
        except (ValueError, OverflowError):
            return text

    def _read_cells(self, path: str) -> Grid:
        """Reads a sheet, or the strings that sheets share, which are written in the same way."""
        grid, strings, formats = Grid(), self._strings, self._formats
        column_of = cache(column_index_from_string)
        row: list[str] = []
        pieces: list[str] = []
        given: Attributes = {}
        number = column = begun = 0
        raised = False

        def start(tag: str, attributes: Attributes) -> None:
            nonlocal given, number, column, begun, raised
            self._depth += 1
            if ":" in tag:
                tag = tag.rpartition(":")[2]
            if tag == "c" or tag == "si":
                given = attributes
                pieces.clear()
            elif tag == "row":
                number, column = int(attributes.get("r", number + 1)), 0
            elif tag == "vertAlign":
                raised = attributes.get("val") == "superscript"
            elif tag == "mergeCell" and ":" in attributes["ref"]:
                (top, left), (bottom, right) = map(
                    coordinate_to_tuple, attributes["ref"].split(":")
                )
                grid.merge(top, left - 1, bottom, right - 1)
            begun = len(pieces)

        def end(tag: str) -> None:
            nonlocal column, begun, raised
            self._depth -= 1
            if ":" in tag:
                tag = tag.rpartition(":")[2]
            if tag == "v":
                if pieces and (len(pieces) > 1 or len(pieces[0]) > _LONGEST_NUMBER):
                    self._count(pieces[begun:])
                begun = len(pieces)
            elif tag == "c":
                place = given.get("r")
                column = column_of(place.rstrip("0123456789")) if place else column + 1
                if text := "".join(pieces[:begun]):
                    kind = given.get("t", "n")
                    if kind == "s":
                        text = strings[int(text)]
                    elif kind == "b":
                        text = "TRUE" if text == "1" else "FALSE"
                    elif kind == "n" and given.get("s") in formats:
                        text = self._shown(text, formats[given["s"]])
                    if column > MAX_COLUMNS:
                        raise TooLargeError(f"{MAX_COLUMNS:,} columns")
                    if column > len(row):
                        row.extend([""] * (column - len(row)))
                    row[column - 1] = text
                pieces.clear()
                begun = 0
            elif tag == "t":
                self._count(pieces[begun:])
                if raised:  # a footnote's number, which must not become a digit of the value
                    pieces[begun:], raised = ["*"], False
                begun = len(pieces)
            elif tag == "row":
                grid.add(number, row)
                row.clear()
            elif tag == "si":
                strings.append("".join(pieces[:begun]))
                if len(strings) > MAX_TEXTS:
                    raise TooLargeError(f"{MAX_TEXTS:,} different values")
            else:  # such as a formula, whose text is not the cell's
                del pieces[begun:]

        self._stream(path, start, end, pieces.append)
        return grid.finished()
