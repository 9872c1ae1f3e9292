"""For how long? The settings of a campaign, above its results."""

from components.exhibits.campaign import campaign_panel
from components.link import Link
from components.link.options import BEGIN, END, LEVERS, STRENGTH
from components.page import fields, html
from components.page.blocks import note
from components.page.panel import panel
from components.page.widgets import Children, Ticks
from model.definition.declaration import Model


@panel("campaign-settings", BEGIN)
def settings_panel(link: Link) -> Children:
    model, horizon = link.model, link.scenario.horizon
    if not model.levers:  # the results say so
        return None
    begin = horizon / 10 if (given := link[BEGIN]) is None else given
    dates, unit = (0, model.family.max_horizon), model.family.time_unit
    boxes = [
        fields.option_field(STRENGTH, "By", "%"),
        fields.option_field(BEGIN, f"From {unit}", initial=round(begin, 9), limits=dates),
        fields.option_field(END, f"To {unit}", initial=round(begin + horizon / 5, 9), limits=dates),
        note("Each lever moves the way education would move it."),
    ]
    ticks = Ticks(
        "Move", LEVERS.key, fields.parameter_choices(model.levers), [model.levers[0].name]
    )
    return html.Div([ticks, html.Div(boxes, className="row")], className="card")


def layout(model: Model) -> list[Children]:
    return [
        settings_panel.place(model, "wide"),
        campaign_panel.place(model, "wide pair roomy", pace=300),
    ]
