"""The Uncertainty view: rough parameters, and chance in a small population."""

from components.link import Link
from components.page.view import View
from components.page.widgets import Children
from components.uncertainty import chance, rough


def layout(link: Link) -> Children:
    return [*rough.layout(link.model), *chance.layout(link.model)]


VIEW = View("uncertainty", "Uncertainty", layout)
