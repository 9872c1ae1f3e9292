// Lets the content of a stale panel follow a drag.
import { h, React } from "../react.js";
import { frames } from "./frames.js";

/** Whether the panel around a component shows something other than the current link. */
export const Stale = React.createContext(false);

/** The frame that stands in for a panel's content until the exact answer is there. */
export function useFrame() {
  const stale = React.useContext(Stale);
  const frame = frames.use();
  return stale ? frame : null;
}

export function Live({ name, text, tone }) {
  const [words, mood] = useFrame()?.texts[name] ?? [text, tone];
  return h("span", { "data-tone": mood }, words);
}
