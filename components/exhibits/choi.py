"""Choi's table 2 and figure 5, computed beside the printed values."""

from components.link import Link, read
from components.page import charts, words
from components.page.blocks import card, csv_link, note, table
from components.page.charts import Figure, chart
from components.page.panel import panel
from components.page.widgets import Children
from model.analyses import choi


def figure() -> Figure:
    cells = []
    for strategy in choi.SCENARIOS[1].model.strategies:
        parts = [*strategy.controls, "+".join(strategy.controls)]
        styles = zip(
            ("first control (u1, u3)", "second control (u2, u4)", "total"),
            (*charts.SERIES[:2], charts.INK),
            ("dash", "dot", "solid"),
            strict=True,
        )
        lines = list(zip(parts, styles, strict=True))
        for number in choi.SCENARIOS:
            costs = [choi.costs(number, users) for users in choi.USERS_AT_START]
            traces = [
                charts.line(
                    choi.USERS_AT_START,
                    [each[part] for each in costs],
                    name,
                    colour,
                    2.5,
                    dash,
                    smooth=True,
                )
                for part, (name, colour, dash) in lines
            ]
            kind = strategy.label.rpartition(", ")[2]  # all that there is room for on a phone
            cells.append((f"Scenario {number}<br>{kind}", traces))
    return charts.grid(cells, 3, charts.axis("Users at the start"), charts.axis("Cost", (0, 175)))


@panel("choi-table", heavy=True)
def table_panel(link: Link) -> Children:
    rows = [
        [
            f"Total, {part}" if "+" in part else part,
            *(
                f"{cost:.3f}"
                for n in choi.SCENARIOS
                for cost in (choi.PRINTED[n][part], choi.costs(n, 100)[part])
            ),
        ]
        for part in choi.PRINTED[1]
    ]
    head = [text for n in choi.SCENARIOS for text in (f"Scenario {n}, printed", "computed")]
    gap = max(
        abs(choi.costs(n, 100)[part] - cost)
        for n in choi.SCENARIOS
        for part, cost in choi.PRINTED[n].items()
    )
    return card(
        "Choi's table 2: the cost of each control",
        table("Costs", ["Control", *head], rows),
        note(
            "Ecstasy, with 600, 300, 100 and 0 people at the start, 240 months and every weight 1, "
            f"whatever the sidebar says. The largest difference is {words.number(gap, 2)}."
        ),
        controls=[csv_link("choi", "")],
    )


@panel("choi-figure", heavy=True)
def figure_panel(link: Link) -> Children:
    summary = "The cost of each control, with 600 people in A and 400 in S and I together."
    source = read("view=interventions&part=choi")
    return card(
        "Choi's figure 5: costs by the number of users",
        chart("choi", figure(), summary, source, "choi"),
    )
