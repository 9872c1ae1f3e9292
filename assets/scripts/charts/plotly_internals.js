// All that the scripts assume about the elements that Plotly draws, which it does not document.
// The styles' share is in `plotly_internals.css`, and `test_plotly.py` holds both.

// A group for each trace that has points, in the traces' order, with a path for each unbroken
// piece of its line, in pixels from the corner of the axes.
const [TRACES, PIECES] = [".scatterlayer > .trace", ".js-line"];

const short = (pixels) => Math.round(100 * pixels) / 100; // quicker to parse

const pathOf = (points) =>
  points.map((point, k) =>
    point ? `${points[k - 1] ? "L" : "M"}${short(point.x)},${short(point.y)}` : ""
  ).join("");

/** Put the first lines of a drawn plot through other points, which is far quicker than a redraw. */
export function moveLines(plot, lines) {
  const groups = [...plot.querySelectorAll(TRACES)];
  lines.forEach((points, k) => {
    if (!plot.data[k].x.length) return;
    groups.shift()?.querySelectorAll(PIECES).forEach((piece, index) => {
      piece.setAttribute("d", index ? "" : pathOf(points));
    });
  });
}
