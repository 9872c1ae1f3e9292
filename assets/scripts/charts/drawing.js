// Keeps an element drawn with a figure, on screen and on paper.
import { link } from "../link/link.js";
import { React } from "../react.js";
import { axesOf, withRoomForTicks } from "./axes.js";
import { rounded, withCurves } from "./curves.js";
import { labelled } from "./labels.js";
import { withoutLegend } from "./legend.js";
import { moveLines } from "./plotly_internals.js";
import { dress, themeOf } from "./theme.js";

const CONFIG = { displayModeBar: false, scrollZoom: false, showTips: false };

/** Plotly is large, so the page starts without waiting for it. */
const plotlyLoaded = new Promise((resolve) => {
  if (window.Plotly) resolve();
  else document.getElementById("plotly").addEventListener("load", resolve);
});

/**
 * Draws at most once per screen refresh, and again when the size or the colours change.
 * Returns an object that holds the `places` of the labels as they were last drawn.
 */
export function usePlot(element, figure) {
  const state = React.useRef({}).current;
  state.figure = figure;

  function draw() {
    state.pending = false;
    const plot = element.current;
    if (!plot) return;
    state.theme ??= themeOf(plot);
    state.size ??= { width: plot.clientWidth, height: plot.clientHeight };
    if (!state.size.width) return;
    const held = link.dragging.get();
    const began = performance.now();
    // In a drag, full redraws may take a third of the time. The labels wait for the next one.
    if (state.figure.moving && held !== "horizon" && began < state.restUntil) {
      const lines = state.figure.data.slice(0, state.figure.moving);
      moveLines(plot, lines.map((line) => rounded(line, axesOf(plot.layout))));
      return schedule();
    }
    const { data, layout } = dress(withoutLegend(state.figure), state.theme);
    for (const axis of ["xaxis", "yaxis"]) {
      const still = held && held !== "horizon" && layout[axis]?.range && plot.layout?.[axis]?.range;
      if (still) layout[axis].range = [...still];
    }
    Object.assign(layout, state.size, { uirevision: "camera" });
    const fitted = withRoomForTicks(layout, Number(state.theme("--scale")));
    const ready = labelled(withCurves({ data, layout: fitted }), state.places);
    state.places = ready.places;
    Plotly.react(plot, ready.data, ready.layout, CONFIG);
    state.restUntil = performance.now() + 2 * (performance.now() - began) + 10;
  }
  function schedule() {
    if (state.pending) return;
    state.pending = true;
    plotlyLoaded.then(() => requestAnimationFrame(draw));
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
  return state;
}
