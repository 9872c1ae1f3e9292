"""The layout of the Interventions view."""

from dash import html

from components.exhibits import campaign as duration
from components.exhibits import choi
from components.exhibits import control as optimal
from components.exhibits import levers as ranking
from components.link import Link
from components.link.options import PART
from components.page.fields import option_choice
from components.page.view import View
from components.page.widgets import Children

_PARTS = {
    "levers": ("1. Which lever?", ranking.layout),
    "campaign": ("2. For how long?", duration.layout),
    "optimal": ("3. What is optimal?", optimal.layout),
    "choi": ("Choi's results", choi.layout),
}


def layout(link: Link) -> Children:
    steps = option_choice(
        PART, "Step", [(label, name) for name, (label, _) in _PARTS.items()], buttons=True
    )
    return [html.Div(steps, className="wide parts"), *_PARTS[link[PART]][1](link.model)]


VIEW = View("interventions", "Interventions", layout)
