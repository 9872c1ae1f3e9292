// What the browser does for a lesson: sets a step up, remembers it, and takes back a stale "Right".
import { Go } from "./controls/actions.js";
import { link } from "./link/link.js";
import { parse } from "./link/query.js";
import { h, React } from "./react.js";

const left = new Map(); // each step's link as it was last seen, with its prediction and answer
const stepOf = (all) => `${all.get("lesson")} ${all.get("step")}`;

link.subscribe(() => {
  if (link.get().has("lesson")) left.set(stepOf(link.get()), link.after({ mode: null }));
});

/** Sets the scenario that a step starts from. */
export function Prepare({ query, fixed }) {
  React.useEffect(() => {
    link.drop(fixed);
    link.fill(query);
  }, [query]);
  return null;
}

/** A hyperlink to a step as it was left, or to its `query` if it is new. */
export const Resume = ({ query, ...props }) =>
  h(Go, { ...props, query: left.get(stepOf(parse(query))) ?? query });

/** Shows its children while the slider `name` is at `value`. */
export function While({ name, value, initial, children }) {
  const holds = link.use((all) => link.holds(all, { [name]: value }, { [name]: initial }));
  return holds ? h("span", null, children) : null;
}
