// A Plotly figure that follows a drag, takes clicks, plays back and downloads.
import { Live, useFrame } from "../panels/live.js";
import { h, React } from "../react.js";
import { awaitClick } from "./clicks.js";
import { usePlot } from "./drawing.js";
import { Legend } from "./legend.js";
import { Marker } from "./marker.js";
import { savePicture } from "./picture.js";
import { playedTo, usePlayback } from "./playback.js";

/** The figure with a frame's lines in its first traces, and the frame's marks in the next. */
function withFrame({ data, layout }, { lines, marks, horizon }) {
  const x = lines[0].map((_, k, all) => (k * horizon) / (all.length - 1));
  const patches = [...lines.map((y) => ({ x, y, smooth: true })), ...marks];
  return {
    data: data.map((trace, k) => ({ ...trace, ...patches[k] })),
    layout: { ...layout, xaxis: { ...layout.xaxis, range: [0, horizon] } },
    moving: lines.length,
  };
}

export function Chart(props) {
  const { name, figure, summary, file, query, csv, click, live, playback } = props;
  const element = React.useRef(null);
  const anyFrame = useFrame();
  const frame = live?.lines ? anyFrame : null;
  const [count, player] = usePlayback(
    playback,
    playback && figure.data[playback.trail].x.length,
    query,
  );
  const shown = React.useMemo(
    () => (frame ? withFrame(figure, frame) : count ? playedTo(figure, playback, count) : figure),
    [figure, frame, count],
  );
  const drawn = usePlot(element, shown);
  const picture = (format) =>
    h("button", { onClick: () => savePicture(props, format) }, format.toUpperCase());
  return h(
    "figure",
    { className: "chart", "data-testid": name },
    player,
    figure.layout.showlegend && h(Legend, { figure }),
    h(
      "div",
      { className: click ? "canvas clickable" : "canvas" },
      h("div", {
        ref: element,
        role: "img",
        "aria-label": summary,
        onPointerDown: click && ((event) => awaitClick(event, element.current, click)),
      }),
      live?.marker && h(Marker, { element, drawn, ...live }),
    ),
    h(
      "figcaption",
      null,
      h(Live, { name, text: summary }),
      h(
        "span",
        { className: "downloads", role: "group", "aria-label": `Download the ${name} chart` },
        picture("png"),
        picture("svg"),
        h("a", { href: csv, download: `${file}.csv` }, "CSV"),
      ),
    ),
  );
}
