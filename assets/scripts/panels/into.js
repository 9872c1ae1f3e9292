// Lets one panel fill other places of the page too, which saves a request for each.
import { h, React } from "../react.js";
import { Stale } from "./live.js";

export function Into({ place, children }) {
  const stale = React.useContext(Stale);
  return ReactDOM.createPortal(
    h("div", { className: stale ? "panel stale" : "panel" }, children),
    document.querySelector(`[data-place="${place}"]`),
  );
}
