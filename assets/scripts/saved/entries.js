// What of the page's link goes into a saved scenario, and what of that into a comparison.
import { parse, part, present, write } from "../link/query.js";

/** What `places` calls the view, or `view/part`, where a link opens. */
export function placeOf(all, places) {
  const view = all.get("view") ?? "explore";
  if (view === "lessons" && !all.has("lesson")) return undefined;
  return places[`${view}/${all.get("part")}`] ?? places[view];
}

/** The link to what the user had on screen before the Saved view, if that showed a scenario. */
export function snapshot(all, { places, unsaved }) {
  const kept = new Map([...all].filter(([key]) => !unsaved.includes(key)));
  kept.set("view", all.get("saved_from"));
  if (!kept.get("view") || !placeOf(kept, places)) kept.set("view", "explore");
  return write(kept);
}

/** An entry with only the `keys` that a comparison reads, so that four fit into one link. */
export function abridged({ name, link }, keys) {
  const all = parse(link);
  const kept = present(all, keys);
  return { name, link: part(all, [...all.keys()].filter((key) => kept.includes(key))) };
}
