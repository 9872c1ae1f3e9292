"""The scenario written out, for print."""

from components.link import exact
from components.page import words
from components.page.blocks import card, table
from components.page.widgets import Children
from model import Scenario


def handout(scenario: Scenario) -> Children:
    """The scenario in full. Only the printed page shows it, in place of the sidebar."""
    model = scenario.model
    rates = zip(model.parameters, scenario.values, strict=True)
    shares = [
        [words.class_title(model, i), words.typed_percent(s)] for i, s in enumerate(scenario.start)
    ]
    return card(
        f"{words.model_title(model)}, {model.family.population}",
        table(
            "Parameters",
            ["Parameter", "Value", "Unit"],
            [[words.named(p), exact(v), words.unit(p, model)] for p, v in rates],
        ),
        table(
            "Start",
            ["Start", "Share"],
            [*shares, ["Horizon", words.duration(scenario.horizon, model, 8)]],
        ),
        kind="printed",
    )
