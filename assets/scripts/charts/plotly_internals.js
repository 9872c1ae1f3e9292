// All that the scripts assume about the elements that Plotly draws, which it does not document.
// The styles' share is in `plotly_internals.css`, and `test_plotly.py` holds both.
import { axesOf } from "./axes.js";

// One path for each unbroken line, in the traces' order, in pixels from the corner of the axes.
const LINES = ".scatterlayer .js-line";

/** Move the first lines of a drawn plot and nothing else, which is ten times quicker. */
export function moveLines(plot, lines) {
  const axes = axesOf(plot.layout);
  const paths = plot.querySelectorAll(LINES);
  const pixel = (axis, value) => Math.round(100 * axis.toPixel(value)) / 100; // shorter to parse
  lines.forEach(({ x, y }, k) => {
    const points = x.map((time, i) => `${pixel(axes.x, time)},${pixel(axes.y, y[i])}`);
    paths[k]?.setAttribute("d", `M${points.join("L")}`);
  });
}
