"""The layout of the Uncertainty view."""

from components.exhibits import stochastic as chance
from components.exhibits import uncertainty as rough
from components.link import Link
from components.page.view import View
from components.page.widgets import Children


def layout(link: Link) -> Children:
    return [*rough.layout(link.model), *chance.layout(link.model)]


VIEW = View("uncertainty", "Uncertainty", layout)
