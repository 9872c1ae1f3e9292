"""Dash's HTML components, as far as the page uses them.

`dash.html` checks every property that a tag may have, twice, which would be a third of a slider's
update. These send the same JSON.
"""

from collections.abc import Callable
from functools import partial
from typing import Any


class Element:
    """A component, as Dash sends it. That form is undocumented, so Dash's version is capped."""

    def __init__(self, namespace: str, name: str, /, children: Any = None, **props: Any) -> None:
        self.namespace, self.name = namespace, name
        self.props = props if children is None else {"children": children, **props}

    def to_plotly_json(self) -> dict[str, Any]:
        return {"namespace": self.namespace, "type": self.name, "props": self.props}


def _tag(name: str) -> Callable[..., Element]:
    return partial(Element, "dash_html_components", name)


A = _tag("A")
Aside = _tag("Aside")
B = _tag("B")
Code = _tag("Code")
Details = _tag("Details")
Div = _tag("Div")
H1 = _tag("H1")
H2 = _tag("H2")
H3 = _tag("H3")
Header = _tag("Header")
Li = _tag("Li")
Main = _tag("Main")
P = _tag("P")
Pre = _tag("Pre")
Section = _tag("Section")
Small = _tag("Small")
Span = _tag("Span")
Sub = _tag("Sub")
Summary = _tag("Summary")
Table = _tag("Table")
Tbody = _tag("Tbody")
Td = _tag("Td")
Th = _tag("Th")
Thead = _tag("Thead")
Tr = _tag("Tr")
Ul = _tag("Ul")
