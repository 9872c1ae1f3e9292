"""The layout of the Data view, and its panels."""

from components.exhibits.fit import fit_panel
from components.link import Link
from components.link.options import EXAMPLE, FIRST, FIT, LAST, MAX_SERIES, YEARS
from components.link.series import SETTINGS, series_of, suits
from components.page import fields, html
from components.page.blocks import card, note
from components.page.panel import panel
from components.page.view import View
from components.page.widgets import Changes, Children, Choice, Ticks, Widget
from components.survey.examples import EXAMPLES
from model import InputError
from model.analyses.fit import usual_parameters


class Upload(Widget):
    """Takes a file or pasted text, shows how it was read, and puts the series into the link."""


@panel("series", *SETTINGS)
def series_panel(link: Link) -> Children:
    model = link.model
    try:
        series = series_of(link)
    except InputError:  # the fit says what is wrong, and choosing an example mends it
        series = series_of(link.change(years=None, shares=None))
    choices: list[tuple[str, Changes]] = [
        (each.title, {EXAMPLE.key: name} | ({} if suits(each, link) else {"model": each.model}))
        for name, each in EXAMPLES.items()
    ]
    if link[YEARS]:
        choices.append(("Your own series", {EXAMPLE.key: None}))
    usual = None if link[YEARS] else next(name for name, each in EXAMPLES.items() if each is series)
    years = [
        fields.option_field(FIRST, "From", initial=min(series.years)),
        fields.option_field(LAST, "To", initial=max(series.years)),
    ]
    mismatch = f"This series is not about {model.family.name.lower()}, but the model is."
    foreign = "This series and its note belong to a built-in model. Give your own data for yours."
    return card(
        "What to fit",
        Choice("Series", choices, {EXAMPLE.key: usual}, resets=[FIRST.key, LAST.key]),
        note(series.credit or series.title),
        note(foreign, kind="warning") if model.text and series.model else None,
        None if suits(series, link) else note(mismatch, kind="warning"),
        html.Div(years, className="row"),
        Ticks("Fit", FIT.key, fields.parameter_choices(model.parameters), usual_parameters(model)),
    )


def layout(link: Link) -> Children:
    return [
        series_panel.place(link.model, "fill"),
        card("Your own data", Upload(most=MAX_SERIES)),
        fit_panel.place(link.model, "wide pair roomy"),
    ]


VIEW = View("data", "Data", layout)
