"""The layout of the Data view, and its panels."""

from dash import html

from components.exhibits import fit as report
from components.link import Link, exact_list
from components.link.options import EXAMPLE, FIRST, FIT, LAST, MAX_SERIES, YEARS
from components.page import fields, words
from components.page.blocks import card, csv_link, headline, help_mark, note, table
from components.page.charts import chart
from components.page.panel import panel
from components.page.view import View
from components.page.widgets import Action, Changes, Children, Choice, Ticks, Widget
from components.survey.examples import EXAMPLES, SETTINGS, fit_of, series_of, suits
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
    return card(
        "What to fit",
        Choice("Series", choices, {EXAMPLE.key: usual}, resets=[FIRST.key, LAST.key]),
        note(series.credit or series.title),
        None if suits(series, link) else note(mismatch, kind="warning"),
        html.Div(years, className="row"),
        Ticks("Fit", FIT.key, fields.parameter_choices(model.parameters), usual_parameters(model)),
    )


@panel("fit", *SETTINGS, heavy=True)
def fit_panel(link: Link) -> Children:
    model, series, found = link.model, series_of(link), fit_of(link)
    fitted = found.scenario
    changes: Changes = {
        **{e.name: float(f"{e.value:.6g}") for e in found.estimates[:-1]},
        "start": exact_list(round(share, 13) for share in fitted.start),
        "horizon": round(fitted.horizon, 9),
    }
    about = help_mark(
        "the fit",
        "The ticked rates and the share of users in the first year are set so that the squared "
        "misses add up to as little as they can. Everything else is as in the sidebar.",
        "The intervals are approximate. They assume that the model is right and that the misses "
        "are independent noise of one size.",
    )
    span = f"{len(found.years)} points from {found.years[0]:g} to {found.years[-1]:g}"
    worst = abs(found.observed - found.fitted).argmax()
    miss = words.number(100 * abs(found.observed - found.fitted)[worst], 2)
    residuals = f"The largest miss is {miss} points, in {found.years[worst]:g}."
    return [
        card(
            ["Does it fit?", about],
            headline(report.verdict(found)),
            chart(
                "fit", report.curve_figure(series, found), f"{series.title}: {span}.", link, "fit"
            ),
        ),
        card(
            "Estimates",
            table(
                "Estimates",
                ["Unknown", "Estimate", "95% interval"],
                [report.row(model, e) for e in found.estimates],
            ),
            *(note(text, kind="warning") for text in report.cautions(found)),
            chart("residuals", report.residual_figure(series, found), residuals, link, "fit"),
            controls=[
                csv_link("estimates", link.query(trace="1")),
                Action("Carry into the sliders", changes, "primary"),
            ],
            kind="low",
        ),
    ]


def layout(link: Link) -> Children:
    return [
        series_panel.place(link.model, "fill"),
        card("Your own data", Upload(most=MAX_SERIES)),
        fit_panel.place(link.model, "wide pair roomy"),
    ]


VIEW = View("data", "Data", layout)
