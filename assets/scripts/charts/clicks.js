// Sets keys of the link by a click on a plot.
import { link } from "../link/link.js";
import { axesOf, clamp, interpolate } from "./axes.js";

function setByClick(event, plot, click) {
  const axes = axesOf(plot.layout);
  if (!axes) return;
  const box = plot.getBoundingClientRect();
  const offsets = { x: event.clientX - box.left, y: event.clientY - box.top };
  const changes = {};
  for (const [name, axis] of Object.entries(axes)) {
    const pixel = offsets[name] - axis.start;
    if (!(pixel >= 0 && pixel <= axis.length)) return;
    if (!click[name]) continue;
    const { key, limits, scale } = click[name];
    const at = axis.toValue(pixel);
    const value = scale ? interpolate(at, scale.positions, scale.values) : at;
    changes[key] = clamp(Number(value.toPrecision(3)), limits);
  }
  if (!click.rest) return link.change(changes);
  // A map of starts: `rest` is the class that takes what the two axes leave of `room`.
  const left = click.room - Object.values(changes).reduce((sum, share) => sum + share);
  if (left >= 0) link.change({ ...changes, [click.rest]: Number(left.toFixed(14)) });
}

/** Plotly covers the page while a button is down, so the release never reaches the plot. */
export function awaitClick(down, plot, click) {
  const released = (up) => {
    const still = Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) < 8;
    if (still && up.pointerId === down.pointerId) setByClick(up, plot, click);
  };
  if (down.button === 0) addEventListener("pointerup", released, { once: true });
}
