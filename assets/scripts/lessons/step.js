// What the browser does for a step: sets it up, returns to it, and takes back a stale "Right".
import { Go } from "../controls/actions.js";
import { link } from "../link/link.js";
import { parse, write } from "../link/query.js";
import { h, React } from "../react.js";
import { answersIn, lessonOf } from "./progress.js";

/** Each step's link as it was last seen, with its sliders. */
export const left = new Map();
const stepOf = (all) => `${lessonOf(all)} ${all.get("step")}`;

link.subscribe(() => {
  const all = link.get();
  if (lessonOf(all) && !all.has("sheet")) left.set(stepOf(all), all);
});

/** Sets the scenario that a step starts from, and the answers that were given in it before. */
export function Prepare({ query, fixed }) {
  React.useEffect(() => {
    const step = parse(query), answers = answersIn(step)?.[step.get("step")] ?? {};
    if (lessonOf(step) !== lessonOf(link.get())) return; // the link has moved on
    link.drop(fixed);
    link.fill(write([...step, ...Object.entries(answers)]));
  }, [query]);
  return null;
}

/** A hyperlink to a step as it was left, or to its `query` if it is new. */
export function Resume({ query, ...props }) {
  const before = left.get(stepOf(parse(query)));
  return h(Go, { ...props, query: before ? link.after({ mode: null }, before) : query });
}

/** Shows its children while the slider `name` is at `value`. */
export function While({ name, value, initial, children }) {
  const holds = link.use((all) => link.holds(all, { [name]: value }, { [name]: initial }));
  return holds ? h("span", null, children) : null;
}
