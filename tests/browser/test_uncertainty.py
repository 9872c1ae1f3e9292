import pytest
from playwright.sync_api import expect


def test_the_seed_is_in_the_link_and_gives_the_same_runs(visitor):
    first = visitor.open("view=uncertainty").trace("stochastic", "random runs")["y"]
    visitor.button("Roll again").click()
    second = visitor.settled().trace("stochastic", "random runs")["y"]
    assert (visitor.link["seed"], first != second) == ("2", True)
    assert visitor.open("view=uncertainty&seed=2").trace("stochastic", "random runs")["y"] == second


def test_the_reduced_forms_say_that_they_have_no_random_runs(visitor):
    page = visitor.open("view=uncertainty&model=tobacco-rehab-reduced").page
    expect(page.get_by_text("no reading as random events")).to_be_visible()
    expect(visitor["bands"]).to_be_visible()


def test_a_fit_is_carried_into_the_sliders(visitor):
    page = visitor.open("view=data").page
    visitor.choose("Series", "Cigarettes in the past 30 days, US 12th graders")
    expect(page.get_by_text("The model cannot follow these data")).to_be_visible()
    fitted = visitor.type("first", "1998").trace("fit", "fitted model")["y"]
    visitor.button("Carry into the sliders").click()
    expect(visitor["value-horizon"]).to_have_value("26")
    page.get_by_role("link", name="Explore").click()
    expect(visitor["verdict"]).to_be_visible()
    shown = visitor.settled().trace("trajectory", "Smokers D")["y"]
    assert shown[::3] == pytest.approx(fitted, abs=1e-3)
