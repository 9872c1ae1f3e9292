"""Typed models in links and routes."""

import base64
import zlib
from urllib.parse import urlencode

import pytest

from components import link as links
from components.link.examples import TEXTS
from components.link.options import LEVERS, SPREAD_OF, TO, WEIGHT_OF
from model import Scenario

DRINKING = TEXTS["drinking"]
CHAIN = "\n".join(
    [
        "# users: U",
        "S -> U; beta*S*U",
        *(f"U -> S; quitting_for_reason_{k}*U" for k in range(39)),
        "S = 0.9; U = 0.1; beta = 90",
        *(f"quitting_for_reason_{k} = {1 + k / 7:.3f}" for k in range(39)),
    ]
)
LONGEST = f"{CHAIN}\n# {'Ängste → β; ' * 100}"[:3000]


def own(text=DRINKING, **keys):
    return urlencode({"model": "own", "text": text, **keys})


def packed(content):
    return base64.urlsafe_b64encode(zlib.compress(content, 9, -15)).decode()


@pytest.mark.parametrize("text", [DRINKING, TEXTS["critical-mass"], LONGEST], ids=range(3))
def test_a_typed_scenario_survives_a_link(text):
    scenario = Scenario.from_text(text).with_values({"beta": 0.3}).change(horizon=7)
    link = links.read(links.scenario_query(scenario)).checked()
    assert link.model.text == text
    assert (link.scenario.values, link.scenario.horizon) == (scenario.values, 7)


def test_without_a_text_it_is_the_first_example():
    assert links.read("model=own").checked().model.text == DRINKING


def test_users_names_stay_apart_from_our_keys():
    text = (
        "# users: U\nS -> U; seed*S*U\nU -> S; horizon*U\nS = 0.9; U = 0.1; seed = 2; horizon = 1"
    )
    link = links.read(own(text, **{"p.horizon": 3, "horizon": 5, "seed": 7})).checked()
    assert link.scenario.parameters == {"seed": 2, "horizon": 3}
    assert (link.scenario.horizon, link.values) == (5, {"seed": 7})
    assert "Did you mean “p.beta”" in links.read(own(beta=1)).problems["beta"]


def test_options_follow_the_model():
    model = Scenario.from_text(CHAIN).model
    last, control = model.parameter_names[-1], model.controls[-1].name
    levers = [lever.name for lever in model.levers]
    keys = {f"spread_{last}": 5, f"weight_{control}": 2, "to": 100, "levers": ",".join(levers)}
    link = links.read(own(CHAIN, **keys)).checked()
    assert (link[SPREAD_OF[last]], link[WEIGHT_OF[control]], link[TO]) == (5, 2, 100)
    assert list(link[LEVERS]) == levers
    assert len(levers) > 10
    assert links.read(f"spread_{last}=5&to=100").problems.keys() == {f"spread_{last}", "to"}


def test_the_longest_text_leaves_room_for_a_pin():
    scenario = Scenario.from_text(LONGEST)
    moved = scenario.with_values(
        {name: value * 1.01 for name, value in scenario.parameters.items()}
    )
    query = links.scenario_query(moved, pin=links.pin_query(moved))
    assert len(query) < links.MAX_LENGTH
    link = links.read(query).checked()
    assert links.read_pin(link.texts["pin"], link.model) == link.scenario


def test_a_pin_must_have_the_same_text():
    assert not links.read(own(pin=own())).problems
    assert "same model" in links.read(own(pin=own(TEXTS["two-ages"]))).problems["pin"]


@pytest.mark.parametrize(
    ("query", "said"),
    [
        (own(DRINKING.replace("beta*S*D", "bta*S*D")), "ine 4"),
        (own(""), ""),
        (f"{own()}&text=other", "more than once"),
        (f"{own()}&packed=AA", "not both"),
        ("model=own&packed=%C3%A9", "does not hold"),
        (f"model=own&packed={packed(DRINKING.encode())[:-9]}", "cut short"),
        (f"model=own&packed={packed(b' ' * 1_000_000)}", "does not hold"),
        (urlencode({"text": DRINKING}), "needs model=own"),
    ],
    ids=range(8),
)
def test_a_fault_in_the_text_is_refused(client, query, said):
    for route in ("equilibria", "trajectory.csv", "sbml"):
        response = client.get(f"/api/v1/{route}?{query}")
        assert response.status_code == 400
        assert said in response.json["error"]


def test_routes_count_every_class_of_users(client):
    query = own(TEXTS["light-and-heavy"])
    found = client.get(f"/api/v1/equilibria?{query}").json
    assert found["complete"] is True
    compare = urlencode({"compare": f'[{{"name": "a", "link": "{query}"}}]'})
    (run,) = client.get(f"/api/v1/compare?{compare}").json["runs"]
    state = found["fate"]["state"]
    assert run["long_run_users"] == pytest.approx(state["L"] + state["H"])
    assert client.get(f"/api/v1/stochastic?{query}&people=100&runs=1").json["users"][0][0] == 10
