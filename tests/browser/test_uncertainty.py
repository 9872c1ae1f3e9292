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
