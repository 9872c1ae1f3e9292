import { link } from "../link/link.js";
import { useFrame } from "../panels/live.js";
import { h } from "../react.js";
import { clamp, interpolate } from "./axes.js";

/** "You are here" during a drag. Moving an element costs far less than redrawing the plot. */
export function Marker({ element, marker, initial, shown, scale }) {
  const height = useFrame()?.heights[shown];
  const value = link.use((all) => Number(all.get(marker) ?? initial));
  const { xaxis, yaxis } = element.current?._fullLayout ?? {};
  if (height == null || !xaxis) return null;
  const pixel = (axis, at) => axis._offset + clamp(axis.d2p(at) || 0, [0, axis._length]);
  const position = interpolate(value, scale.values, scale.positions);
  const translate = `${pixel(xaxis, position)}px ${pixel(yaxis, height)}px`;
  return h("div", { className: "marker", style: { translate } });
}
