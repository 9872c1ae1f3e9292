// "You are here" during a drag. Moving an element costs far less than redrawing the plot.
import { link } from "../link/link.js";
import { useFrame } from "../panels/live.js";
import { h, React } from "../react.js";
import { axesOf, clamp, interpolate } from "./axes.js";
import { areaOf, HERE, measure, obstaclesOf } from "./labels.js";
import { place, withPlaced } from "./placement.js";

const TEXT = "you are here";

/** The marker's label, and all that it must keep clear of in the plot as it is drawn. */
function surroundings({ data, layout }, places) {
  const axes = axesOf(layout);
  const here = data.find(({ uid }) => uid === HERE);
  const others = [...places].filter(([key]) => key !== HERE).map(([, box]) => box);
  const font = { ...layout.template.layout.font, ...here.labels?.font };
  return {
    label: { ...measure(TEXT, font), bounds: areaOf(axes) },
    size: here.marker.size + 3,
    obstacles: withPlaced(obstaclesOf(data.filter((trace) => trace !== here), axes), others),
  };
}

function Dot({ plot, places, axes, x, y }) {
  const { label, size, obstacles } = React.useMemo(() => surroundings(plot, places), [places]);
  const anchor = { x, y, width: size, height: size };
  const boxes = [...obstacles.boxes, anchor];
  // The next drawing starts from this place too, so the label stays put at the release.
  const box = place({ ...label, anchors: [anchor] }, { ...obstacles, boxes }, places.get(HERE));
  places.set(HERE, box);
  const translate = `calc(${box.x - x}px - 50%) calc(${box.y - y}px - 50%)`;
  return h(
    "div",
    { className: "marker", style: { translate: `${axes.x.start + x}px ${axes.y.start + y}px` } },
    h("span", { style: { translate } }, TEXT),
  );
}

export function Marker({ element, drawn, marker, initial, shown, scale }) {
  const height = useFrame()?.heights[shown];
  const value = link.use((all) => Number(all.get(marker) ?? initial));
  const plot = element.current;
  const axes = axesOf(plot?.layout);
  if (height == null || !axes) return null;
  const pixel = (axis, at) => clamp(axis.toPixel(at) || 0, [0, axis.length]);
  const x = pixel(axes.x, interpolate(value, scale.values, scale.positions));
  return h(Dot, { plot, places: drawn.places, axes, x, y: pixel(axes.y, height) });
}
