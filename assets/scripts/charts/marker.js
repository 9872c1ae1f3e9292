import { link } from "../link/link.js";
import { useFrame } from "../panels/live.js";
import { h } from "../react.js";
import { axesOf, clamp, interpolate } from "./axes.js";

/** "You are here" during a drag. Moving an element costs far less than redrawing the plot. */
export function Marker({ element, marker, initial, shown, scale }) {
  const height = useFrame()?.heights[shown];
  const value = link.use((all) => Number(all.get(marker) ?? initial));
  const axes = axesOf(element.current?.layout);
  if (height == null || !axes) return null;
  const pixel = (axis, at) => axis.start + clamp(axis.toPixel(at) || 0, [0, axis.length]);
  const position = interpolate(value, scale.values, scale.positions);
  const translate = `${pixel(axes.x, position)}px ${pixel(axes.y, height)}px`;
  return h("div", { className: "marker", style: { translate } });
}
