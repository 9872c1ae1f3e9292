// Components that set the link up when a page opens.
import { h, React } from "../react.js";
import { link } from "./link.js";

export function Setup(props) {
  React.useState(() => link.setUp(props));
  const mode = link.use((all) => all.get("mode") ?? "");
  const view = link.use((all) => all.get("view"));
  React.useLayoutEffect(() => {
    document.documentElement.dataset.mode = mode;
    dispatchEvent(new Event("restyle"));
  }, [mode]);
  const bare = mode === "embed" || props.bare.includes(view);
  return h("div", { className: bare ? "page bare" : "page" }, props.children);
}

/** Sets the scenario that a lesson's step starts from. */
export function Prepare({ query }) {
  React.useEffect(() => link.fill(query), [query]);
  return null;
}
