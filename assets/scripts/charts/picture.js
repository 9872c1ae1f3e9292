// Saves a figure as PNG or SVG.
import { download } from "../files.js";
import { link } from "../link/link.js";
import { withCurves } from "./curves.js";
import { labelled } from "./labels.js";
import { dress, themeOf } from "./theme.js";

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
  const size = { width: 960, height: 460 + layout.margin.t + layout.margin.b };
  const ready = labelled(withCurves({ data, layout: { ...layout, ...size } }));
  const options = { format, ...size, scale: format === "png" ? 2 : 1 };
  download(await Plotly.toImage(ready, options), `${file}.${format}`);
}
