import pytest

from components.views import VIEWS
from model import MODELS
from tests.web.panels import text_of


@pytest.mark.parametrize(
    ("query", "printed"),
    [
        *((f"view={view}", True) for view in ("explore", "tipping", "uncertainty", "data")),
        ("view=interventions&part=campaign", True),
        ("view=lessons&lesson=thresholds", True),
        ("view=tipping&part=choi", True),
        ("view=interventions&part=choi", False),
        *((f"view={view}", False) for view in ("lessons", "papers", "saved")),
    ],
)
def test_every_view_of_the_scenario_prints_it(client, query, printed):
    assert ("card handout" in text_of(client, "view", query)) is printed


@pytest.mark.parametrize("model", MODELS)
def test_no_view_refuses_a_model_since_that_would_take_the_sidebar_away(client, model):
    parts = [f"interventions&part={part}" for part in ("campaign", "optimal", "choi")]
    for view in [*VIEWS, *parts]:
        assert '"place": "sidebar"' in text_of(client, "view", f"model={model}&view={view}")
