import csv
import io
import json

import pytest
import roadrunner

from components.link import scenario_query
from model import MODELS, Scenario, trajectory
from tests.web.panels import text_of

# A file as the first release saved it. It must open in every later one.
VERSION_1 = """{"format": "peer-pressure-lab-scenarios", "version": 1, "scenarios": [
  {"name": "Früh", "link": "v=1&model=ecstasy&phi=0.2&start=0.6,0.3,0.1,0&horizon=144"},
  {"name": "=SUM(A1) <b>", "link": "v=1&model=tobacco-rehab&g=1"}]}"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_of_version_1_opens_whole(client, encoding):
    response = client.post("/api/v1/scenarios", data=VERSION_1.encode(encoding))
    assert response.json == json.loads(VERSION_1)


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (VERSION_1[:-9], "damaged"),
        ("\x89PNG\x00\xff", "damaged"),
        ("[" * 100_000, "damaged"),
        ('{"name": "package"}', "not a file of scenarios"),
        (VERSION_1.replace('"version": 1', '"version": 2'), "version “2”"),
        (VERSION_1.replace("phi=0.2", "phi=-1"), "Scenario 1, “Früh”: phi must be"),
        (VERSION_1.replace('"Früh"', "7"), "entry 1 needs"),
    ],
    ids=range(7),
)
def test_a_damaged_or_foreign_file_is_refused(client, content, named):
    response = client.post("/api/v1/scenarios", data=content.encode())
    assert response.status_code == 400
    assert named in response.json["error"]


def test_too_large_a_file_is_refused(client):
    assert client.post("/api/v1/scenarios", data=b" " * 1_000_001).status_code == 413


def test_a_name_stays_text_in_the_plot_and_the_csv(client):
    query = scenario_query(Scenario.of(), compare=json.dumps(json.loads(VERSION_1)["scenarios"]))
    assert '"name": "=SUM(A1) &lt;b&gt;"' in text_of(client, "compare", query)
    rows = list(
        csv.DictReader(io.StringIO(client.get(f"/api/v1/compare.csv?{query}&trace=1").text))
    )
    assert {row["name"] for row in rows} == {"Früh", "'=SUM(A1) <b>"}
    assert "compare=" in rows[0]["link"]


@pytest.mark.parametrize("model", MODELS)
def test_libroadrunner_gets_our_trajectory_from_the_sbml(client, model):
    scenario = Scenario.of(model, gamma=0.0123, **({"ell": 0.7} if model.endswith("rehab") else {}))
    text = client.get(f"/api/v1/sbml?{scenario_query(scenario)}").text
    assert (
        roadrunner.validateSBML(
            text,
            roadrunner.VALIDATE_GENERAL
            | roadrunner.VALIDATE_IDENTIFIER
            | roadrunner.VALIDATE_MATHML,
        )
        == ""
    )
    runner = roadrunner.RoadRunner(text)
    runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = 1e-10, 1e-13
    theirs = runner.simulate(0, scenario.horizon, 601, list(scenario.model.class_names))
    assert trajectory(scenario).states == pytest.approx(theirs, abs=1e-6)
