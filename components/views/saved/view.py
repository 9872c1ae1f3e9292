"""The Saved view: the list of named scenarios, and up to four of them compared."""

from components.exhibits.compare import compare_panel
from components.link import Link, saved, scenario_keys
from components.page.blocks import card
from components.page.view import View
from components.page.widgets import Children, Widget


class SavedList(Widget):
    """The scenarios that this browser keeps, with the buttons to save, open and compare them."""


def layout(link: Link) -> Children:
    saved_list = SavedList(
        keys=["v", *scenario_keys(link.model)],
        format=saved.FORMAT,
        version=saved.VERSION,
        limits={"name": saved.MAX_NAME, "count": saved.MAX_SCENARIOS, "bytes": saved.MAX_BYTES},
    )
    return [card("Saved in this browser", saved_list), compare_panel.place(None, "stack")]


VIEW = View("saved", "Saved", layout)
