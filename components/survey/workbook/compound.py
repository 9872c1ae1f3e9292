"""The compound file (Microsoft's MS-CFB) that holds an xls workbook: a small disk of sectors.

A table gives the next sector of each. Every chain of sectors is checked for loops.
"""

import struct
from collections.abc import Iterator, Sequence
from typing import NamedTuple

SIGNATURE = b"\xd0\xcf\x11\xe0"
_HEADER = struct.Struct("<30xH12xII8xI4xI4x")
_ENTRY = struct.Struct("<64sH2xIII36xII4x")
_NONE = 0xFFFFFFFA  # numbers from here on mark an end or a gap
_SHORT_STREAM, _SHORT_SECTOR = 4096, 64  # short streams share one stream, in smaller sectors


class _Entry(NamedTuple):
    name: bytes
    name_size: int
    left: int
    right: int
    child: int
    first: int
    size: int


def _numbers(data: bytes) -> Sequence[int]:
    return struct.unpack_from(f"<{len(data) // 4}I", data)


def _chain(disk: bytes, size: int, table: Sequence[int], sector: int) -> bytes:
    pieces: dict[int, bytes] = {}
    while sector < _NONE:
        if sector in pieces or sector * size >= len(disk):
            raise EOFError
        pieces[sector] = disk[sector * size : (sector + 1) * size]
        sector = table[sector]
    return b"".join(pieces.values())


class CompoundFile:
    """`names` holds those of the streams at the top level, in lower case."""

    def __init__(self, content: bytes) -> None:
        shift, tables, directory, self._short_table, more = _HEADER.unpack_from(content)
        if shift not in (9, 12):
            raise ValueError
        self._size = 1 << shift
        self._disk = content[self._size :]
        tables = min(tables, len(content) // self._size**2 * 4 + 4)  # enough for every sector
        places = list(_numbers(content[_HEADER.size : 512]))
        while len(places) < tables:
            *listed, more = _numbers(self._sector(more))
            places += listed or [_NONE]
        self._table = _numbers(b"".join(map(self._sector, places[:tables])))
        self._directory = self._long(directory)
        self._streams = {
            entry.name[: entry.name_size - 2].decode("utf-16-le", "replace").lower(): entry
            for entry in self._top_level()
        }
        self.names = self._streams.keys()

    def stream(self, name: str) -> bytes:
        entry = self._streams[name]
        if entry.size >= _SHORT_STREAM:
            return self._long(entry.first)[: entry.size]
        disk, table = self._long(self._entry(0).first), _numbers(self._long(self._short_table))
        return _chain(disk, _SHORT_SECTOR, table, entry.first)[: entry.size]

    def _sector(self, number: int) -> bytes:
        return self._disk[number * self._size : (number + 1) * self._size]

    def _long(self, first: int) -> bytes:
        return _chain(self._disk, self._size, self._table, first)

    def _entry(self, number: int) -> _Entry:
        return _Entry(*_ENTRY.unpack_from(self._directory, number * _ENTRY.size))

    def _top_level(self) -> Iterator[_Entry]:
        waiting, seen = [self._entry(0).child], set()
        while waiting:
            if (number := waiting.pop()) < _NONE and number not in seen:
                seen.add(number)
                yield (entry := self._entry(number))
                waiting += entry.left, entry.right
