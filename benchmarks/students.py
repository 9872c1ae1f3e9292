"""Simulated students, who replay recorded requests as a browser sends them.

They share the cores with the server, so they speak only as much HTTP as that takes.
"""

import asyncio
import random
import re
import time
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from benchmarks.recording import MARK, Action, Sent

_TRIES, _TIMEOUT = 15, 30
_SHORT = 1000  # bytes: a longer answer is neither "busy" nor an error

Connection = tuple[asyncio.StreamReader, asyncio.StreamWriter]


@dataclass
class Tally:
    """`answers` holds, by kind, when each was asked for and how many seconds it took."""

    answers: dict[str, list[tuple[float, float]]] = field(default_factory=lambda: defaultdict(list))
    events: Counter[str] = field(default_factory=Counter)

    def seconds(self, kinds: Iterable[str], after: float = 0) -> list[float]:
        return [took for kind in kinds for asked, took in self.answers[kind] if asked >= after]


class Student:
    """Keeps connections open, has one request in flight for each panel, and asks again when told
    that the server is busy.
    """

    def __init__(self, address: str, tally: Tally, seed: int) -> None:
        self.address, self.tally, self.random = urlsplit(address), tally, random.Random(seed)
        self._idle: list[Connection] = []

    def own_rates(self) -> str:
        return f"{self.random.uniform(0.014, 0.018):.8f}"

    async def act(self, action: Action, value: str = MARK) -> None:
        began, lanes = time.monotonic(), defaultdict(list)
        for sent in action:
            lanes[sent.kind].append(sent)

        async def replay(lane: Action) -> None:
            for sent in lane:
                await asyncio.sleep(began + sent.at - time.monotonic())
                await self._ask(sent, value)

        await asyncio.gather(*map(replay, lanes.values()))

    async def _ask(self, sent: Sent, value: str) -> None:
        began, events = time.monotonic(), self.tally.events
        body = (sent.body or "").replace(MARK, value).encode()
        headers = {**sent.headers, "host": self.address.netloc, "accept-encoding": "gzip"}
        lines = [
            f"{'POST' if body else 'GET'} {sent.path.replace(MARK, value)} HTTP/1.1",
            *(f"{name}: {text}" for name, text in headers.items()),
            f"content-length: {len(body)}\r\n\r\n",
        ]
        for tries in range(1, _TRIES + 1):
            status, content = await self._send("\r\n".join(lines).encode() + body)
            events["requests"] += 1
            if b'"busy":true' not in content:
                break
            events["busy, retried"] += 1
            await asyncio.sleep(min(0.3 * tries, 2))
        if status == 204:
            events["drags without frames"] += 1
        elif status != 200 or b'"error":' in content or b'"busy":true' in content:
            events["FAILED"] += 1
        else:
            self.tally.answers[sent.kind].append((began, time.monotonic() - began))

    async def _send(self, request: bytes) -> tuple[int, bytes]:
        """The status, which is 0 without an answer, and the content if it is short."""
        reused, connection = bool(self._idle), None
        try:
            async with asyncio.timeout(_TIMEOUT):
                connection = self._idle.pop() if reused else await self._connect()
                connection[1].write(request)
                head = (await connection[0].readuntil(b"\r\n\r\n")).lower()
                length = re.search(rb"content-length: (\d+)", head)
                content = await connection[0].readexactly(int(length[1]) if length else 0)
        except (OSError, asyncio.IncompleteReadError) as error:
            if connection:
                connection[1].close()
            # The server may close an idle connection at any time; browsers then open another.
            again = reused and not isinstance(error, TimeoutError)
            return await self._send(request) if again else (0, b"")
        if b"connection: close" in head:
            connection[1].close()
        else:
            self._idle.append(connection)
        return int(head[9:12]), content if len(content) <= _SHORT else b""

    async def _connect(self) -> Connection:
        return await asyncio.open_connection(self.address.hostname, self.address.port, limit=2**22)
