"""What all parts of a figure share: its types, its colours and the markup of its text."""

from typing import Any

from components.page.blocks import split_symbol
from model.definition.declaration import Model

Figure = dict[str, Any]
Trace = dict[str, Any]

INK, MUTED, PAPER, ACCENT = "var(--ink)", "var(--muted)", "var(--card)", "var(--accent)"
USERS = "var(--users)"
SERIES = ("var(--at-risk)", "var(--quit)", "var(--recovered)", "var(--amber)")
DASHES = ("solid", "dash", "dashdot", "dot")


def colour(model: Model, index: int) -> str:
    return f"var(--{model.classes[index].role})"


def rich(symbol: str) -> str:
    """A symbol in the markup of Plotly's labels."""
    base, index = split_symbol(symbol)
    return f"{base}<sub>{index}</sub>" if index else base
