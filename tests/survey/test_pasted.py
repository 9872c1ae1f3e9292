"""Tables as they arrive from a web page or a PDF."""

import pytest

SECTIONS = """Percentages
\t2009\t2011\t2013
Boys
Cannabis\t9.8\t8.2\t7.5
Ecstasy\t1.2\t0.9\t0.8
Girls
Cannabis\t8.1\t7.0\t6.6
Ecstasy\t1.0\t0.6\t0.5
Unweighted base\t7,674\t6,519\t12,051
"""


def read(client, text, query=""):
    return client.post(f"/api/v1/survey?{query}", data=text).json


def test_a_title_with_commas_is_no_heading(client):
    text = """Table 3.1: Current smokers aged 16 and over, by sex, 2012 to 2016 (per cent)
,Men,,,Women,,
Year,%,Lower CL,Upper CL,%,Lower CL,Upper CL
2012,22.1,21.0,23.2,18.0,17.1,18.9
2014,20.4,19.3,21.5,16.6,15.7,17.5
2016,17.7,16.6,18.8,14.1,13.2,15.0
"""
    found = read(client, text, "value=Men")
    assert (found["name"], found["prevalence"]) == ("Men %", [0.221, 0.204, 0.177])
    assert found["sizes"][0] == pytest.approx(0.221 * 0.779 / (0.011 / 1.96) ** 2, rel=1e-3)


def test_runs_of_spaces_part_columns_whose_headings_have_single_ones(client):
    text = """Table 1. Past-month smoking, grade 12
Year  Sample size  Percent (95% CI)
2011  14,900  18.7 (17.5-19.9)
2013  13,200  16.3 (15.1-17.5)
2015  13,700  11.4 (10.4-12.4)
"""
    found = read(client, text)
    assert (found["name"], found["prevalence"]) == ("Percent (95% CI)", [0.187, 0.163, 0.114])
    assert len(found["sizes"]) == 3


def test_a_click_on_sample_sizes_is_questioned(client):
    assert "sample sizes" in read(client, SECTIONS, "pick=B9")["error"]


@pytest.mark.parametrize("place", ["A6", "6"])
def test_a_click_on_a_subheading_moves_to_its_section(client, place):
    found = read(client, SECTIONS, f"value=Ecstasy&filter=Section:Boys&pick={place}")
    assert found["prevalence"] == [0.01, 0.006, 0.005]
