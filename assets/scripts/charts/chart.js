// A Plotly figure that follows a drag, takes clicks, plays back and downloads.
import { link } from "../link/link.js";
import { Live, useFrame } from "../panels/live.js";
import { h, React } from "../react.js";
import * as figures from "./theme.js";

const CONFIG = { displayModeBar: false, scrollZoom: false, showTips: false };
const clamp = (value, [low, high]) => Math.min(Math.max(value, low), high);

function interpolate(value, from, to) {
  const k = clamp(from.findLastIndex((sample) => sample <= value), [0, from.length - 2]);
  return to[k] + ((value - from[k]) / (from[k + 1] - from[k])) * (to[k + 1] - to[k]);
}

/** The figure with a frame's lines in its first traces, and the frame's marks in the next. */
function withFrame({ data, layout }, { lines, marks, horizon }) {
  const x = lines[0].map((_, k, all) => (k * horizon) / (all.length - 1));
  const patches = [...lines.map((y) => ({ x, y })), ...marks];
  return {
    data: data.map((trace, k) => ({ ...trace, ...patches[k] })),
    layout: { ...layout, xaxis: { ...layout.xaxis, range: [0, horizon] } },
    moving: lines.length,
  };
}

/** Move the first lines of a drawn plot and nothing else, which is ten times quicker. */
function moveLines(plot, { data, moving }) {
  const { xaxis, yaxis } = plot._fullLayout;
  const paths = plot.querySelectorAll(".scatterlayer .js-line");
  data.slice(0, moving).forEach(({ x, y }, k) => {
    const points = x.map((time, i) => `${xaxis.d2p(time)},${yaxis.d2p(y[i])}`);
    paths[k]?.setAttribute("d", `M${points.join("L")}`);
  });
}

/** The figure with its `trail` cut off after `count` points, and its `head` on the last. */
function playedTo({ data, layout }, { trail, head }, count) {
  const part = (from) => ({
    x: data[trail].x.slice(from, count),
    y: data[trail].y.slice(from, count),
  });
  const patches = { [trail]: part(0), [head]: part(count - 1) };
  return { data: data.map((trace, k) => ({ ...trace, ...patches[k] })), layout };
}

/** Draws at most once per screen refresh, and again when the size or the colours change. */
function usePlot(element, figure) {
  const state = React.useRef({}).current;
  state.figure = figure;

  function draw() {
    state.pending = false;
    const plot = element.current;
    if (!plot) return;
    state.theme ??= figures.themeOf(plot);
    state.size ??= { width: plot.clientWidth, height: plot.clientHeight };
    if (!state.size.width) return;
    const held = link.dragging.get();
    const began = performance.now();
    // In a drag, full redraws may take a third of the time. The labels wait for the next one.
    if (state.figure.moving && held !== "horizon" && began < state.restUntil) {
      moveLines(plot, state.figure);
      return schedule();
    }
    const { data, layout } = figures.dress(figures.withoutLegend(state.figure), state.theme);
    for (const axis of ["xaxis", "yaxis"]) {
      const still = held && held !== "horizon" && layout[axis]?.range && plot.layout?.[axis]?.range;
      if (still) layout[axis].range = [...still];
    }
    Plotly.react(plot, data, { ...layout, ...state.size, uirevision: "camera" }, CONFIG);
    state.restUntil = performance.now() + 2 * (performance.now() - began) + 10;
  }
  function schedule() {
    if (state.pending) return;
    state.pending = true;
    figures.plotly.then(() => requestAnimationFrame(draw));
  }

  React.useLayoutEffect(schedule, [figure]);
  React.useEffect(() => {
    const plot = element.current;
    const restyle = () => {
      state.theme = state.size = null;
      schedule();
    };
    // The browser prints without waiting for a refresh, so draw at once: light, and column-wide.
    const forPaper = () => {
      document.documentElement.classList.add("light");
      state.theme = null;
      state.size = {
        width: plot.closest(".wide:not(.pair)") && !plot.closest(".columns") ? 670 : 322,
        height: 320,
      };
      if (window.Plotly) draw();
    };
    const forScreen = () => {
      document.documentElement.classList.remove("light");
      restyle();
    };
    const events = Object.entries({ restyle, beforeprint: forPaper, afterprint: forScreen });
    const dark = matchMedia("(prefers-color-scheme: dark)");
    const observer = new ResizeObserver(restyle);
    observer.observe(plot);
    dark.addEventListener("change", restyle);
    events.forEach((event) => addEventListener(...event));
    const unsubscribe = link.dragging.subscribe(() => link.dragging.get() || schedule());
    return () => {
      observer.disconnect();
      dark.removeEventListener("change", restyle);
      events.forEach((event) => removeEventListener(...event));
      unsubscribe();
      window.Plotly?.purge(plot);
    };
  }, []);
}

/** "You are here" during a drag. Moving an element costs far less than redrawing the plot. */
function Marker({ element, marker, initial, shown, scale }) {
  const height = useFrame()?.heights[shown];
  const value = link.use((all) => Number(all.get(marker) ?? initial));
  const { xaxis, yaxis } = element.current?._fullLayout ?? {};
  if (height == null || !xaxis) return null;
  const pixel = (axis, at) => axis._offset + clamp(axis.d2p(at) || 0, [0, axis._length]);
  const position = interpolate(value, scale.values, scale.positions);
  const translate = `${pixel(xaxis, position)}px ${pixel(yaxis, height)}px`;
  return h("div", { className: "marker", style: { translate } });
}

function setByClick(event, plot, click) {
  const box = plot.getBoundingClientRect();
  const offsets = { x: event.clientX - box.left, y: event.clientY - box.top };
  const changes = {};
  for (const name of ["x", "y"]) {
    const axis = plot._fullLayout?.[`${name}axis`];
    const pixel = offsets[name] - axis?._offset;
    if (!(pixel >= 0 && pixel <= axis._length)) return;
    if (!click[name]) continue;
    const { key, limits, scale } = click[name];
    const at = axis.p2d(pixel);
    const value = scale ? interpolate(at, scale.positions, scale.values) : at;
    changes[key] = clamp(Number(value.toPrecision(3)), limits);
  }
  if (!click.rest) return link.change(changes);
  // A map of starts: `rest` is the class that takes what the two axes leave of `room`.
  const left = click.room - Object.values(changes).reduce((sum, share) => sum + share);
  if (left >= 0) link.change({ ...changes, [click.rest]: Number(left.toFixed(14)) });
}

/** Plotly covers the page while a button is down, so the release never reaches the plot. */
function awaitClick(down, plot, click) {
  const released = (up) => {
    const still = Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) < 8;
    if (still && up.pointerId === down.pointerId) setByClick(up, plot, click);
  };
  if (down.button === 0) addEventListener("pointerup", released, { once: true });
}

function usePlayback(playback, length, query) {
  const [count, setCount] = React.useState(null); // null shows the whole path
  const [playing, setPlaying] = React.useState(false);
  const stop = () => {
    setCount(null);
    setPlaying(false);
  };
  React.useEffect(stop, [query]);
  React.useEffect(() => {
    if (!playing) return;
    if (count >= length) return stop();
    const timer = setTimeout(() => setCount(count + 1), 40);
    return () => clearTimeout(timer);
  }, [playing, count]);
  if (!playback) return [null, null];
  const toggle = () => {
    setCount(count ?? 1);
    setPlaying(!playing);
  };
  const caption = count && playback.captions.findLast(([from]) => from < count)[1];
  const player = h(
    "div",
    { className: "player" },
    h("button", { className: "primary", onClick: toggle }, playing ? "Pause" : "Play"),
    h("span", { role: "status" }, caption ?? playback.invitation),
  );
  return [count, player];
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
  usePlot(element, shown);
  const picture = (format) =>
    h("button", { onClick: () => figures.savePicture(props, format) }, format.toUpperCase());
  return h(
    "figure",
    { className: "chart", "data-testid": name },
    player,
    figure.layout.showlegend && h(figures.Legend, { figure }),
    h(
      "div",
      { className: click ? "canvas clickable" : "canvas" },
      h("div", {
        ref: element,
        role: "img",
        "aria-label": summary,
        onPointerDown: click && ((event) => awaitClick(event, element.current, click)),
      }),
      live?.marker && h(Marker, { element, ...live }),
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
