import pytest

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
    assert ('"panel": "handout"' in text_of(client, "view", query)) is printed


def test_the_handout_has_the_rates_the_start_and_what_the_view_assumes(client):
    query = "view=uncertainty&model=tobacco-rehab&beta=0.123456&g=0.07&spread_beta=25"
    text = text_of(client, "handout", query)
    assert all(part in text for part in ("0.123456", '"7%"', '"21%"', "drawn evenly", "β by 25%"))
