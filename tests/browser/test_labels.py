"""Labels as Plotly has drawn them. The rule that places them is in `tests/scripts/`."""

from playwright.sync_api import expect

from tests.web.test_bifurcation_panel import WAVES


def test_labels_cover_nothing_at_any_size_and_follow_a_drag(visitor):
    page, chart = visitor.open(WAVES).page, visitor["bifurcation"]
    expect(chart.locator(".annotation-text")).to_have_count(4)
    for width in (390, 1024, 1366):
        assert visitor.resize(width, 768).illegible() == []
    with page.expect_response("**/_frames/**"):
        visitor.slide("phi", 0.6, 0.53)
    expect(chart.locator(".marker")).to_be_visible()
    for fraction in (0.53, 0.52, 0.58, 0.63):  # past the tipping points and their labels
        visitor.slide("phi", fraction)
        assert [fault for fault in visitor.illegible() if "covered" in fault] == []
    page.mouse.up()
    assert visitor.settled().illegible() == []
