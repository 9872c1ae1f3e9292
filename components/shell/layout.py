"""The frame around the views: header, notices, sidebar and footer."""

from typing import Any

import dash

from components.exhibits import gallery
from components.exhibits.handout import handout, shows_scenario
from components.link import MAX_LENGTH, VERSION, Link
from components.link.options import CHECKED, GUESS, LESSON, MODE, PART, PLOT, SLIDERS, STEP, VIEW
from components.page import html
from components.page.blocks import aria
from components.page.panel import panel
from components.page.widgets import Children, Copy, Go, Notices, Widget
from components.shell import export
from components.shell.sidebar import sidebar
from components.views import VIEWS
from model import MODELS
from model.definition.declaration import Model
from model.definition.registry import DEFAULT_MODEL

TITLE = "Peer Pressure Lab"
# The icon is inline because browsers fetch it again whenever the address changes.
_ICON = (
    "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 16 16'%3E%3Cpath "
    "d='M1 13C9 13 7 3 15 3' fill='none' stroke='%23c44500' stroke-width='3'/%3E%3C/svg%3E"
)
DOCUMENT = f"""<!DOCTYPE html>
<html lang="en">
<head>{{%metas%}}<title>{{%title%}}</title><link rel="icon" href="{_ICON}">
<meta name="color-scheme" content="light dark">{{%css%}}</head>
<body>{{%app_entry%}}{{%config%}}{{%renderer%}}
<script defer src="{{%script%}}"></script>{{%scripts%}}</body>
</html>"""
# Our script starts Dash. This tries again if a script does not arrive, as during a deployment.
INLINE_SCRIPT = """addEventListener("error", ({ target }) => {
  if (target.tagName === "SCRIPT") setTimeout(() => location.reload(), 2000);
}, true);"""


class Setup(Widget):
    """Tells the browser's link what it must know about the models."""


class Rejected(Widget):
    """Drops the keys that could not be read from the link, and says why."""


class Into(Widget):
    """Shows its children outside their panel, in the element whose `data-place` is `place`."""


class Tabs(Widget):
    """The row of views, which keeps the open one in sight."""


class Drawer(Widget):
    """On a small screen, a button that puts the sidebar away and brings it back."""


class Present(Widget):
    """A button that turns the presentation mode on and off."""


class Address(Widget):
    """The link, written out for print."""


@panel("check", is_frame=True)
def check(link: Link) -> Children:
    return Rejected(problems=dict(link.problems))


@panel("sidebar", MODE)
def side(link: Link) -> Children:
    return sidebar(link) if VIEWS[link[VIEW]].has_sidebar and link[MODE] != "embed" else None


@panel("export")
def export_menu(link: Link) -> Children:
    return export.menu(link)


@panel("embedded", PLOT, SLIDERS)
def embedded(link: Link) -> Children:
    return gallery.embedded(link)


@panel("view", PART, MODE, LESSON, STEP)
def view(link: Link) -> Children:
    """The sidebar, the menu and the handout change only with the view, so they come with it."""
    if link[MODE] == "embed":
        content: Children = [embedded.place(None, "view embed")]
    else:
        name = link[VIEW]
        printed: Children = handout.draw(link) if shows_scenario(link) else None
        content = [
            html.Div(VIEWS[name].layout(link), className=f"view {name}"),
            html.Div(printed, className="printed"),
        ]
    return [
        Into(place="sidebar", children=side.draw(link)),
        Into(place="export", children=export_menu.draw(link)),
        dash.remount(dash.html.Div(content)),
    ]


def _place(name: str) -> dict[str, Any]:
    return {"data-place": name}


def _outline(model: Model) -> dict[str, object]:
    return {
        "family": model.family.name,
        "parameters": model.parameter_names,
        "classes": model.class_names,
        "start": model.start,
    }


def layout() -> Children:
    out_of_lesson = dict.fromkeys(option.key for option in (LESSON, STEP, GUESS, CHECKED))
    tabs = [
        Go(
            each.label,
            # The Saved view can save a lesson's step.
            changes={VIEW.key: each.name, **({} if each.name == "saved" else out_of_lesson)},
            defaults={VIEW.key: VIEW.default},
        )
        for each in VIEWS.values()
    ]
    page: Children = Setup(
        models={name: _outline(model) for name, model in MODELS.items()},
        longest=MAX_LENGTH,
        bare=[name for name, each in VIEWS.items() if not each.has_sidebar],
        defaults={"v": VERSION, VIEW.key: VIEW.default, "model": DEFAULT_MODEL},
        children=[
            html.A("Skip to the results", href="#results", className="skip"),
            html.Header(
                [
                    html.H1(TITLE),
                    Tabs(children=tabs),
                    html.Div(
                        [Present(), html.Div(**_place("export")), Copy("Share", kind="primary")],
                        className="tools",
                    ),
                ]
            ),
            html.Aside(Drawer(), **_place("sidebar"), **aria(label="Scenario")),
            html.Main(
                [
                    Notices(),
                    check.place(None, "unseen", opening=True),
                    view.place(None),
                    Address(),
                    html.P(
                        "These are teaching models with rough estimates, not forecasts.",
                        className="disclaimer",
                    ),
                ],
                id="results",
                disable_n_clicks=True,
                tabIndex=-1,
            ),
        ],
    )
    return dash.html.Div([page])
