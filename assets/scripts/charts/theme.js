// Dresses a figure in the stylesheet's colours and sizes, and saves it as a picture.
import { link } from "../link/link.js";
import { h } from "../react.js";

export const plotly = new Promise((resolve) => {
  if (window.Plotly) resolve();
  else document.getElementById("plotly").addEventListener("load", resolve);
});

const AXIS = {
  gridcolor: "var(--grid)",
  linecolor: "var(--muted)",
  zeroline: false,
  showline: true,
  fixedrange: true,
  title: { standoff: 6, font: { size: 13 } },
};
const SCENE_AXIS = { gridcolor: "var(--line)", zeroline: false, showbackground: false };
const TEMPLATE = {
  layout: {
    font: { family: "var(--font)", size: 13, color: "var(--ink)" },
    paper_bgcolor: "var(--card)",
    plot_bgcolor: "var(--card)",
    showlegend: false,
    dragmode: false,
    hovermode: "closest",
    hoverlabel: {
      bgcolor: "var(--card)",
      bordercolor: "var(--line)",
      font: { color: "var(--ink)" },
    },
    legend: {
      orientation: "h",
      x: 0,
      y: 1.01,
      yanchor: "bottom",
      itemclick: false,
      itemdoubleclick: false,
    },
    xaxis: AXIS,
    yaxis: AXIS,
    scene: { xaxis: SCENE_AXIS, yaxis: SCENE_AXIS, zaxis: SCENE_AXIS },
  },
};
const MARGIN = { l: 58, r: 16, t: 12, b: 44 };

/** The variables that apply to `element`, each looked up once. */
export function themeOf(element) {
  const style = getComputedStyle(element);
  const known = {};
  return (name) => (known[name] ??= style.getPropertyValue(name).trim());
}

/** A copy of `figure` with the variables filled in, and type, lines and margins scaled. */
export function dress({ data, layout }, theme) {
  const scale = Number(theme("--scale"));
  function visit(node, key, parent) {
    if (typeof node === "string") {
      return key !== "name" && node.startsWith("var(--") ? theme(node.slice(4, -1)) : node;
    }
    if (typeof node === "number") {
      if (key === "width" && parent === "line") return node * Number(theme("--thickness"));
      return key === "size" || parent === "margin" ? node * scale : node;
    }
    if (node === null || typeof node !== "object" || ["x", "y", "z"].includes(key)) return node;
    if (Array.isArray(node)) return node.map((item) => visit(item));
    return Object.fromEntries(
      Object.entries(node).map(([name, value]) => [name, visit(value, name, key)]),
    );
  }
  const margin = { ...MARGIN, ...(layout.showlegend && { t: 30 }), ...layout.margin };
  return visit({ data, layout: { ...layout, margin, template: TEMPLATE } });
}

const DASHES = { dash: "6 4", dot: "2 3", dashdot: "6 3 2 3" };
export const withoutLegend = ({ data, layout }) => ({
  data,
  layout: { ...layout, showlegend: false },
});

const asText = (markup) =>
  markup.replace(/<\/?sub>/g, "").replace(/&lt;/g, "<").replace(/&gt;/g, ">").replace(
    /&amp;/g,
    "&",
  );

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
  } else if (marker) {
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
    entries.map((entry, k) => h("li", { key: k }, h(Swatch, entry), asText(entry.name))),
  );
}

export function save(address, name) {
  Object.assign(document.createElement("a"), { href: address, download: name }).click();
}

/** Save on white, with the summary above and the link below, so that it can be traced. */
export async function savePicture({ figure, summary, query, file }, format) {
  const paper = Object.assign(document.createElement("div"), { className: "light" });
  document.body.append(paper);
  const { data, layout } = dress(figure, themeOf(paper));
  paper.remove();
  const escape = (text) => text.replace(/&/g, "&amp;").replace(/</g, "&lt;");
  const heading = summary.match(/\S.{0,125}(?=\s|$)|\S+/g);
  const source = link.address(query).match(/.{1,140}/g);
  const at = {
    xref: "paper",
    yref: "paper",
    x: 0,
    xanchor: "left",
    align: "left",
    showarrow: false,
  };
  const { t, b, l } = layout.margin;
  const caption = (lines, place) => ({
    ...at,
    xshift: 16 - l,
    text: lines.map(escape).join("<br>"),
    ...place,
  });
  layout.annotations = [
    ...(layout.annotations ?? []),
    caption(heading, { y: 1, yanchor: "bottom", yshift: t + 12 }),
    caption(source, { y: 0, yanchor: "top", yshift: -b - 6, font: { size: 10 } }),
  ];
  layout.margin = {
    ...layout.margin,
    t: t + 24 + 18 * heading.length,
    b: b + 14 + 14 * source.length,
  };
  const size = {
    width: 960,
    height: 460 + layout.margin.t + layout.margin.b,
    scale: format === "png" ? 2 : 1,
  };
  save(await Plotly.toImage({ data, layout }, { format, ...size }), `${file}.${format}`);
}
