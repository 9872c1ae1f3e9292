"""Labels as Plotly has drawn them. The rule that places them is in `tests/scripts/`."""

from playwright.sync_api import expect

from tests.web.test_bifurcation_panel import WAVES

# Each label that touches another, a line or a marker, or that leaves its plot.
COVERED = """() => [...document.querySelectorAll(".canvas")].flatMap((canvas) => {
  const all = (query) => [...canvas.querySelectorAll(query)]
    .filter((each) => each.checkVisibility({ visibilityProperty: true }));
  const box = (each) => each.getBoundingClientRect(), edge = box(canvas);
  const dots = all(".js-line").filter((line) => parseFloat(line.style.strokeWidth))
    .flatMap((line) => {
      const toScreen = line.getScreenCTM(), count = Math.min(line.getTotalLength() / 5, 300);
      return Array.from({ length: count }, (_, k) => {
        const { x, y } = line.getPointAtLength(k * line.getTotalLength() / count)
          .matrixTransform(toScreen);
        return new DOMRect(x, y);
      });
    });
  const labels = all(".annotation-text, .bartext, .marker span");
  return labels.filter((label) => {
    const { left, right, top, bottom } = box(label);
    const others = [...labels, ...all(".scatterlayer .point, .marker")].filter((o) => o !== label);
    return left < edge.left || right > edge.right || top < edge.top || bottom > edge.bottom ||
      [...dots, ...others.map(box)].some((o) =>
        o.right > left + 1 && o.left < right - 1 && o.bottom > top + 2 && o.top < bottom - 2);
  }).map((label) => label.textContent);
})"""


def test_labels_cover_nothing_at_any_size_and_follow_a_drag(visitor):
    page, chart = visitor.open(WAVES).page, visitor["bifurcation"]
    expect(chart.locator(".annotation-text")).to_have_count(4)
    for width in (390, 1024, 1366):
        page.set_viewport_size({"width": width, "height": 768})
        page.wait_for_timeout(100)
        assert visitor.settled().page.evaluate(COVERED) == []
    with page.expect_response("**/_frames/**"):
        visitor.slide("phi", 0.6, 0.53)
    expect(chart.locator(".marker")).to_be_visible()
    expect(chart.locator(".annotation-text", has_text="you are here")).to_be_hidden()
    # The other labels hold still until the release, so the dot may pass over them.
    assert "you are here" not in page.evaluate(COVERED)
    page.mouse.up()
    assert visitor.settled().page.evaluate(COVERED) == []
