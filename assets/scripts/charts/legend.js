// A figure's legend, as HTML above the plot.
import { h } from "../react.js";
import { partsOf } from "./labels.js";

const DASHES = { dash: "6 4", dot: "2 3", dashdot: "6 3 2 3" };

export const withoutLegend = ({ data, layout }) => ({
  data,
  layout: { ...layout, showlegend: false },
});

function Swatch({ line, marker, fillcolor, mode, opacity }) {
  const area = fillcolor ?? (marker?.symbol === "square" || !mode ? marker.color : null);
  let shape = h("path", {
    d: "M0,7H22",
    style: {
      stroke: line?.color,
      strokeWidth: Math.min(line?.width ?? 0, 4),
      strokeDasharray: DASHES[line?.dash],
    },
  });
  if (area) {
    shape = h("rect", { x: 3, width: 16, height: 14, rx: 3, opacity, style: { fill: area } });
  } else if (marker && !line) {
    const style = { fill: marker.color, stroke: marker.line.color, strokeWidth: 1.5 };
    shape = h("circle", { cx: 11, cy: 7, r: 5, style });
  }
  return h("svg", { viewBox: "0 0 22 14", "aria-hidden": true }, shape);
}

/** Plotly's own legend gives every entry the width of the longest, which crowds out the plot. */
export function Legend({ figure: { data, layout } }) {
  const entries = [...data, ...(layout.shapes ?? [])].filter((each) =>
    each.name && each.showlegend !== false
  );
  return h(
    "ul",
    { className: "key" },
    entries.map((entry, k) => h("li", { key: k }, h(Swatch, entry), partsOf(entry.name).join(""))),
  );
}
