// Writes the settings that a view opens with into the link, so that changing one keeps the others.
import { React } from "../react.js";
import { link } from "./link.js";

export function Opening({ changes, model, keys }) {
  const bare = link.use((all) => all.get("model") === model && !keys.some((key) => all.has(key)));
  React.useEffect(() => {
    if (bare && Object.keys(changes).length) link.change(changes);
  }, [bare, changes]);
  return null;
}
