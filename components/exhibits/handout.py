"""The scenario and its assumptions written out, for print.

A view's own settings are printed where they stand, as text: see `print.css`.
"""

from dash import html

from components.link import Link
from components.link.options import LESSON, PART, SPREAD_OF, VIEW
from components.page import words
from components.page.blocks import card, table
from components.page.panel import panel
from components.page.widgets import Children

# What a view or its part takes for granted, which on screen is behind its help marks.
_ASSUMED = {
    "tipping": "Each map varies only what is on its axes.",
    "levers": "Each lever is moved alone, from the start and for good.",
    "campaign": "The levers move at once when the campaign begins, and move back when it ends.",
    "optimal": "A policy makes the time that people spend using, plus its costs, as small as it "
    "can up to the horizon. An effort u with the weight B costs ½·B·u² per unit of time. Each "
    "policy is locally best, which does not prove that nothing better exists.",
    "uncertainty": "Each parameter is drawn evenly from its range, independently of the others.",
    "data": "Only the ticked rates and the first year's users are fitted, in place of the values "
    "here. The intervals assume that the model is right and that the misses are independent noise.",
}


def shows_scenario(link: Link) -> bool:
    """The other pages show no scenario, or ones of their own that they describe themselves."""
    view = link[VIEW]
    if view == "lessons":
        return link[LESSON] is not None
    return view not in ("papers", "saved") and (view, link[PART]) != ("interventions", "choi")


def assumptions(link: Link) -> str:
    model, view = link.model, link[VIEW]
    sentences = [
        model.summary,
        "Everyone mixes with everyone, and the rates do not change by themselves.",
        _ASSUMED.get(link[PART] if view == "interventions" else view),
    ]
    own = [
        f"{words.symbol(p)} by {words.number(spread, 8)}%"
        for p in model.parameters
        if (spread := link[SPREAD_OF[p.name]]) is not None
    ]
    if view == "uncertainty" and own:
        sentences.append(f"Unlike the rest, these may be off: {words.listed(own)}.")
    return " ".join(filter(None, sentences))


@panel("handout", *SPREAD_OF.values())
def handout_panel(link: Link) -> Children:
    """Only the printed page shows it, in place of the sidebar."""
    scenario, model = link.scenario, link.model
    rates = [
        [words.named(p), words.value(p, v), words.unit(p, model)]
        for p, v in zip(model.parameters, scenario.values, strict=True)
    ]
    start = [
        [words.class_title(model, i), words.typed_percent(s)] for i, s in enumerate(scenario.start)
    ]
    horizon = ["Horizon", words.duration(scenario.horizon, model, 8)]
    return card(
        f"{words.model_title(model)}, {model.family.population}",
        table("Parameters", ["Parameter", "Value", "Unit"], rates),
        table("Start", ["Start", "Share"], [*start, horizon]),
        html.P([html.B("Assumptions. "), assumptions(link)], className="wide"),
        kind="handout",
    )


def handout(link: Link) -> Children:
    return handout_panel.place(link.model, "printed") if shows_scenario(link) else None
