"""What a view offers to the page."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from components.link import Link
from components.page.widgets import Children


@dataclass(frozen=True)
class View:
    """`layout` is drawn again only when the view, its part or the model changes.

    `stubs` are the components that the view's plain Dash callbacks refer to.
    """

    name: str
    label: str
    layout: Callable[[Link], Children]
    stubs: Sequence[Any] = ()
