"""The table of equilibria."""

from collections.abc import Sequence

from dash import html

from components.link import exact_list
from components.page import words
from components.page.blocks import handle, note, table
from components.page.widgets import Action, Children
from model import Scenario
from model.dynamics.equilibria import Equilibrium
from model.dynamics.fate import Fate

_STABILITY = {True: "● stable", False: "○ unstable"}
_MARGINAL = {True: "◐ attracts slowly", False: "◐ repels slowly", None: "◐ zero eigenvalue"}


def equilibria_table(scenario: Scenario, found: Sequence[Equilibrium], fate: Fate) -> Children:
    model = scenario.model
    rows = []
    for each in found:
        name: Children = words.sentence(each.kind)
        if min(each.state) >= 0:
            name = Action(name, {"start": exact_list(each.state)}, kind="row-action")
        ends_here = html.Small("this run ends here") if each.state == fate.state else None
        rows.append(
            [
                [name, ends_here],
                *(words.percent(share, 3) for share in each.state),
                _MARGINAL[each.attracts] if each.stable is None else _STABILITY[each.stable],
                html.Div(
                    [html.Div(_complex(z)) for z in each.eigenvalues if z.imag >= 0],
                    className="spectrum",
                ),
            ]
        )
    if fate.state and fate.state not in [each.state for each in found]:
        name = [words.sentence(fate.equilibrium or ""), html.Small("this run ends here")]
        rows.append([name, *(words.percent(share, 3) for share in fate.state), "on a line", ""])
    remarks = ["Click a row to start the run there."]
    if any(min(each.state) < 0 for each in found):
        remarks.append("A run cannot start from a negative share.")
    if not all(each.isolated for each in found):
        remarks.append(
            "These are not isolated: they lie on whole lines of equilibria, "
            "and where a run stops depends on its start."
        )
    elif any(each.stable is None for each in found):
        remarks.append(
            "With a zero eigenvalue the eigenvalues cannot tell whether a state is stable, so runs "
            "from beside it were tried."
        )
    head = ["State", *model.class_names, "Stability", "Eigenvalues"]
    return html.Div(
        [table("Equilibria", head, rows), note(" ".join(remarks))], **handle("equilibria")
    )


def _complex(value: complex) -> str:
    real = words.number(value.real)
    return f"{real} ± {words.number(value.imag)}i" if value.imag else real
