"""A class on one instance: simulated students replay what a real browser sent.

    python -m benchmarks.classroom [students] [seconds]

Every student's rates differ, and change with every action, so no answer comes from a cache.
"""

import gzip
import random
import re
import sys
import threading
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from http.client import HTTPConnection, HTTPException
from queue import Empty, LifoQueue
from urllib.parse import urlsplit

import numpy as np
from playwright.sync_api import Page, Request, sync_playwright

from benchmarks.harness import fetch, launch_browser, megabytes, procfile_command, running
from benchmarks.numerics import report

MARK = "0.0160001"  # a value of τ in the recording, which each replay replaces with its own
# How often students take each action, with 3 to 12 seconds to think in between.
MIX = {"drag ε": 40, "drag φ": 25, "drag the start": 15, "switch views": 12, "maps": 4, "policy": 4}


@dataclass(frozen=True)
class Sent:
    at: float
    path: str
    body: str | None

    @property
    def kind(self) -> str:
        panel = re.search(r'"id":{"panel":"([\w-]+)"', self.body or "")
        return panel[1] if panel else "frames" if "_frames" in self.path else "files"


@dataclass
class Tally:
    seconds: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    events: Counter[str] = field(default_factory=Counter)


def record(address: str) -> dict[str, list[Sent]]:
    """Do each action once in Chromium, and note every request."""

    def settle(page: Page) -> None:
        page.wait_for_timeout(400)
        page.wait_for_function("!document.querySelector('[aria-busy=true]')")

    def drag(page: Page, slider: str) -> None:
        page.get_by_test_id(f"slider-{slider}").scroll_into_view_if_needed()
        box = page.get_by_test_id(f"slider-{slider}").bounding_box()
        assert box
        for k in range(30):
            page.mouse.move(box["x"] + box["width"] * (0.3 + k / 150), box["y"] + box["height"] / 2)
            if k == 0:
                page.mouse.down()
            page.wait_for_timeout(10)
        page.mouse.up()

    def visit(page: Page, *names: str) -> None:
        for name in names:
            page.get_by_role(
                "button" if name[0].isdigit() else "link", name=name, exact=True
            ).click()
            settle(page)

    actions: dict[str, Callable[[Page], object]] = {
        "open": lambda page: page.goto(f"{address}?tau={MARK}"),
        "drag ε": lambda page: drag(page, "epsilon"),
        "drag φ": lambda page: drag(page, "phi"),
        "drag the start": lambda page: drag(page, "start.I"),
        "switch views": lambda page: visit(page, "Lessons", "Explore"),
        "maps": lambda page: visit(page, "Tipping points", "Explore"),
        "policy": lambda page: visit(page, "Interventions", "3. What is optimal?", "Explore"),
    }
    recorded: dict[str, list[Sent]] = {}
    with sync_playwright() as playwright:
        browser = launch_browser(playwright)
        assert browser, "This benchmark needs Chromium or Chrome."
        page = browser.new_page(viewport={"width": 1366, "height": 768})

        def note(request: Request) -> None:
            path = "/" + request.url.removeprefix(address)
            recorded[name].append(Sent(time.monotonic() - began, path, request.post_data))

        page.on("request", note)
        for name, action in actions.items():
            recorded[name], began = [], time.monotonic()
            action(page)
            page.wait_for_selector(".js-line", state="attached")
            settle(page)
    return recorded


class Student:
    """Like a browser: keeps connections open, has one request in flight for each panel, and asks
    again when told that the server is busy.
    """

    def __init__(self, address: str, tally: Tally, seed: int) -> None:
        self.host, self.tally, self.random = urlsplit(address).netloc, tally, random.Random(seed)
        self.connections: LifoQueue[HTTPConnection] = LifoQueue()

    def send(self, path: str, body: str | None) -> tuple[int, bytes]:
        try:
            connection, reused = self.connections.get_nowait(), True
        except Empty:
            connection, reused = HTTPConnection(self.host, timeout=30), False
        headers = {"Accept-Encoding": "gzip", "Content-Type": "application/json"}
        try:
            connection.request("POST" if body else "GET", path, body and body.encode(), headers)
            response = connection.getresponse()
            content = response.read()
        except (OSError, HTTPException) as error:
            connection.close()
            # The server may close an idle connection at any time; browsers then open another.
            return (
                self.send(path, body)
                if reused and not isinstance(error, TimeoutError)
                else (0, b"")
            )
        self.connections.put(connection)
        packed = body and response.getheader("Content-Encoding")
        return response.status, gzip.decompress(content) if packed else content

    def ask(self, sent: Sent, value: str) -> None:
        began = time.monotonic()
        for tries in range(1, 16):
            status, content = self.send(
                sent.path.replace(MARK, value), sent.body and sent.body.replace(MARK, value)
            )
            self.tally.events["requests"] += 1
            if not sent.body or b'"busy":true' not in content:
                break
            self.tally.events["busy, retried"] += 1
            time.sleep(min(0.3 * tries, 2))
        else:
            self.tally.events["still busy after 15 tries"] += 1
        if status == 204:
            self.tally.events["drags without frames"] += 1
        elif status != 200 or (sent.body and b'"error":' in content):
            self.tally.events["FAILED"] += 1
        else:
            self.tally.seconds[sent.kind].append(time.monotonic() - began)

    def act(self, requests: list[Sent], value: str | None = None) -> None:
        value, began = value or f"{self.random.uniform(0.014, 0.018):.8f}", time.monotonic()
        lanes: dict[str, list[Sent]] = defaultdict(list)
        for sent in requests:
            lanes[sent.kind].append(sent)

        def replay(lane: list[Sent]) -> None:
            for sent in lane:
                time.sleep(max(0, began + sent.at - time.monotonic()))
                self.ask(sent, value)

        with ThreadPoolExecutor(len(lanes)) as pool:
            list(pool.map(replay, lanes.values()))

    def attend(self, recorded: dict[str, list[Sent]], until: float) -> None:
        self.act(recorded["open"], MARK)
        while time.monotonic() + (pause := self.random.uniform(3, 12)) < until:
            time.sleep(pause)
            self.act(recorded[self.random.choices(list(MIX), list(MIX.values()))[0]])


def main(students: int = 60, seconds: int = 600) -> None:
    sys.setswitchinterval(0.0003)  # or the students' own threads would add to the times
    with running(procfile_command(), environment={"WEB_CONCURRENCY": "2"}) as (address, server):
        # Both workers load every library now, so that all of it counts as memory.
        for route in ("levers", "control", "uncertainty") * 8:
            fetch(f"{address}api/v1/{route}", timeout=60).read()
        recorded, alone, loaded = record(address), Tally(), Tally()
        updates = [sent for name in MIX for sent in recorded[name] if sent.kind == "run"]
        only_one = Student(address, alone, -1)
        for sent in updates * 5:
            only_one.act([Sent(0.05, sent.path, sent.body)])

        until, memory = time.monotonic() + seconds, []
        threads = [
            threading.Thread(
                target=Student(address, loaded, seed).attend, args=(recorded, until), daemon=True
            )
            for seed in range(students)
        ]
        for thread in threads:
            thread.start()
        while any(thread.is_alive() for thread in threads) and time.monotonic() < until + 60:
            memory.append(megabytes(server))
            time.sleep(5)

    print(f"{students} students for {seconds} s: {dict(loaded.events)}")
    for kind, times in sorted(loaded.seconds.items()):
        median, high = 1000 * np.percentile(times, [50, 95])
        print(
            f"   {kind:<18}{len(times):>7} answers, median {median:5.0f} ms, 95% in {high:5.0f} ms"
        )
    unloaded = float(np.median(alone.seconds["run"]))
    print(f"A slider update, unloaded: {1000 * unloaded:.1f} ms")
    report("Failed requests", loaded.events["FAILED"], 0, "")
    report(
        "Slider update: 95th percentile over unloaded median",
        float(np.percentile(loaded.seconds["run"], 95)) / unloaded,
        5,
        "×",
    )
    report("Peak memory of all processes (PSS)", max(memory), 450, "MB")
    print(
        "   mean by fifth of the run:",
        *(f"{part.mean():.0f}" for part in np.array_split(np.array(memory), 5)),
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:3]))
