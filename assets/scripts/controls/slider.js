// A slider with fixed stops, which tells the link while it is held.
import { link } from "../link/link.js";
import { h, React } from "../react.js";
import { touchGuard } from "./touch.js";

export function Slider({ name, spoken, valueText, stops, initial, value }) {
  const nearest = (target) =>
    stops.reduce(
      (best, stop, k) => (Math.abs(stop - target) < Math.abs(stops[best] - target) ? k : best),
      0,
    );
  const hold = () => link.dragging.set(name);
  const move = (position) => {
    const stop = stops[position];
    link.change({ [name]: name.startsWith("start.") ? Math.min(stop, link.room(name)) : stop });
  };
  const [touch] = React.useState(touchGuard);
  return h(
    "div",
    {
      className: "slider",
      "data-testid": `slider-${name}`,
      style: { "--mark": nearest(initial) / (stops.length - 1) },
    },
    h("input", {
      type: "range",
      role: "slider",
      min: 0,
      max: stops.length - 1,
      value: nearest(value),
      "aria-label": spoken,
      "aria-valuetext": valueText,
      onChange: ({ target: { value } }) => touch.whenMeant(() => move(value)),
      onPointerDown(event) {
        touch.down(event);
        touch.whenMeant(hold);
      },
      onPointerMove: touch.move,
      onPointerUp: touch.up,
      onPointerCancel: touch.cancel,
      onTouchEnd: () => setTimeout(touch.end),
      onTouchCancel: touch.end,
      onKeyDown: (event) => event.repeat && hold(),
    }),
  );
}

for (const release of ["pointerup", "pointercancel", "keyup", "blur"]) {
  addEventListener(release, () => link.dragging.get() && link.dragging.set(null));
}
