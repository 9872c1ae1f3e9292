"""The layout of the Data view, and its panels."""

from components.exhibits.fit import fit_panel
from components.exhibits.projection import projection_panel
from components.link import Link
from components.link.options import (
    CHANGE,
    CHANGES,
    EXAMPLE,
    FIRST,
    FIT,
    LAST,
    MAX_SERIES,
    PROJECT,
    SIZES,
    YEARS,
)
from components.link.series import SETTINGS, opening, series_of, suggested, suits, year_ahead
from components.page import fields, html
from components.page.blocks import card, note
from components.page.panel import panel
from components.page.view import View
from components.page.widgets import Children, Choice, Pick, Ticks, Widget
from components.survey.examples import EXAMPLES, Series
from model import MODELS, InputError
from model.analyses.fit import usual_parameters

_HOW_OFTEN = [
    *(("never", "0"), ("once", "1"), ("twice", "2"), ("three times", "3")),
    ("as often as the data ask", "auto"),
]


class Opening(Widget):
    """Writes the settings that the view opened with into the link, once the user changes one."""


class Upload(Widget):
    """Takes a file or pasted text, shows how it was read, and puts the series into the link."""


@panel("series", *SETTINGS)
def series_panel(link: Link) -> Children:
    model, begun = link.model, opening(link)
    link = link.change(**begun)
    try:
        series = series_of(link)
    except InputError:  # the fit says what is wrong, and choosing an example mends it
        link = link.change(years=None, shares=None, sizes=None)
        series = series_of(link)
    usual = None if link[YEARS] else next(n for n, e in EXAMPLES.items() if e.title == series.title)
    years = [
        fields.option_field(FIRST, "From", initial=min(series.years)),
        fields.option_field(LAST, "To", initial=max(series.years)),
        fields.option_field(PROJECT, "Project to", initial=year_ahead(link.change(project=None))),
    ]
    parameters = fields.parameter_choices(model.parameters)
    chosen = link[FIT]
    ticked = chosen or usual_parameters(model)
    steps = [
        fields.option_choice(CHANGE, "Let change", parameters, model.contact),
        fields.option_choice(
            CHANGES, "How often", _HOW_OFTEN, "auto" if link[CHANGE] or begun else "0"
        ),
    ]
    return card(
        "What to fit",
        Choice(
            "Series",
            _choices(link),
            {EXAMPLE.key: usual},
            resets=[FIRST.key, LAST.key, PROJECT.key],
        ),
        note(series.credit or series.title),
        _mismatch(series, link),
        html.Div(years, className="row"),
        Ticks("Fit", FIT.key, parameters, ticked),
        html.Div(steps, className="row"),
        Opening(
            changes=begun,
            model=model.name,
            keys=[option.key for option in SETTINGS],
            others=[EXAMPLE.key, YEARS.key],
        ),
    )


def _choices(link: Link) -> list[Pick]:
    """Each example comes with a model that it suits, and with settings to begin with."""
    choices: list[Pick] = []
    for name, series in EXAMPLES.items():
        model = link.model if suits(series, link) else MODELS[str(series.model)]
        begun = suggested(series, model) | ({} if link[YEARS] else {SIZES.key: None})
        choices.append((series.title, {EXAMPLE.key: name, "model": model.name}, begun))
    own: Pick = ("Your own series", {EXAMPLE.key: None}, {FIT.key: None})
    return [*choices, own] if link[YEARS] else choices


def _mismatch(series: Series, link: Link) -> Children:
    if link.model.text and series.model:
        return note(
            "This series is only an example. Your model may be about something else.",
            kind="warning",
        )
    text = f"This series is not about {link.model.family.name.lower()}, but the model is."
    return None if suits(series, link) else note(text, kind="warning")


def layout(link: Link) -> Children:
    return [
        series_panel.place(link.model, "fill"),
        card("Your own data", Upload(most=MAX_SERIES)),
        fit_panel.place(link.model, "wide pair roomy"),
        projection_panel.place(link.model, "wide pair roomy"),
    ]


VIEW = View("data", "Data", layout)
