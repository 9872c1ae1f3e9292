"""From a cold start with no compile cache to the first plot, against a minimal Dash app."""

import statistics
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from benchmarks.harness import launch_browser, megabytes, procfile_command, running
from benchmarks.numerics import report

MINIMAL = """
from dash import Dash, dcc
app = Dash(include_assets_files=False)
app.layout = dcc.Graph(figure={"data": [{"y": [1, 3, 2], "mode": "lines"}]})
app.server.route("/healthz")(lambda: "ok")
app.run(port=$PORT)
"""
TRANSFERRED = """() => [...performance.getEntriesByType("navigation"),
  ...performance.getEntriesByType("resource")].reduce((sum, each) => sum + each.transferSize, 0)"""


def first_plot(browser: Browser, command: Sequence[str]) -> tuple[float, float]:
    """The seconds from starting the server, and the megabytes that crossed the wire by then."""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    with tempfile.TemporaryDirectory() as empty:
        began = time.perf_counter()
        with running(command, environment={"PEER_PRESSURE_CACHE": empty}) as (address, _):
            page.goto(address)
            page.wait_for_function("document.querySelector('.js-line')")
            result = time.perf_counter() - began, page.evaluate(TRANSFERRED) / 1e6
            page.close()
    return result


def while_compiling() -> None:
    """The seconds until heavy work is served after a cold start, and the peak memory till then."""
    with tempfile.TemporaryDirectory() as empty:
        began, memory = time.perf_counter(), []
        with running(procfile_command(), environment={"PEER_PRESSURE_CACHE": empty}) as (_, server):
            while not any(Path(empty).glob("*/complete")) and time.perf_counter() < began + 120:
                memory.append(megabytes(server))
                time.sleep(0.5)
    print(f"Compiled after {time.perf_counter() - began:.0f} s")
    report("Peak memory while compiling (PSS)", max(memory), 450, "MB")


def main() -> None:
    with sync_playwright() as playwright:
        browser = launch_browser(playwright)
        assert browser, "This benchmark needs Chromium or Chrome."
        commands = [sys.executable, "-c", MINIMAL], procfile_command()
        rounds = [[first_plot(browser, command) for command in commands] for _ in range(3)]
    theirs, ours = (statistics.median(pair[k][0] for pair in rounds) for k in (0, 1))
    print(f"First plot after {ours:.2f} s, against {theirs:.2f} s")
    report("Cold start, against a minimal Dash app", ours / theirs, 3, "×")
    report("Sent before the first plot", max(pair[1][1] for pair in rounds), 2, "MB")
    while_compiling()


if __name__ == "__main__":
    main()
