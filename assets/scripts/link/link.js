// The link in the address bar: the page's only state.
import { store } from "../store.js";
import { parse, part, write } from "./query.js";
import { linkRules } from "./rules.js";

const pairs = store(parse(location.search));
const dragging = store(null); // the key of the slider that is being held
let rules = linkRules({ models: {}, defaults: {} });
let addressTimer = null;

function showInAddressBar() {
  clearTimeout(addressTimer);
  addressTimer = null;
  history.replaceState(null, "", `?${write(pairs.get())}`);
}

function change(changes) {
  pairs.set(rules.changed(pairs.get(), changes));
  // Safari refuses more than 100 changes of address in 30 seconds.
  if (dragging.get()) addressTimer ??= setTimeout(showInAddressBar, 400);
  else showInAddressBar();
}

/** Move to another page of the app, which the Back button can undo. */
function go(query) {
  const mode = [...pairs.get()].filter(([key]) => key === "mode");
  const next = rules.complete([...mode, ...parse(query)]);
  showInAddressBar();
  history.pushState(null, "", `?${write(next)}`);
  pairs.set(next);
  if (document.activeElement.closest("main")) document.querySelector("main").focus();
  window.scrollTo(0, 0);
}

function replace(entries) {
  pairs.set(rules.complete(entries));
  showInAddressBar();
}

dragging.subscribe(() => !dragging.get() && addressTimer && showInAddressBar());
addEventListener("popstate", () => pairs.set(rules.complete(parse(location.search))));

export const link = {
  ...pairs,
  opening: location.search, // as it came from outside, for the server to check
  dragging,
  go,
  change,
  part,
  /** Learn the models and the default keys, which only the server knows. */
  setUp({ models, defaults }) {
    rules = linkRules({ models, defaults });
    pairs.set(rules.complete(pairs.get()));
  },
  /** Take the model from `query`, and any other key that the link lacks. */
  fill: (query) =>
    replace([...parse(query), ...[...pairs.get()].filter(([key]) => key !== "model")]),
  drop: (keys) => replace([...pairs.get()].filter(([key]) => !keys.includes(key))),
  read: (all, key) => rules.read(all, key),
  room: (key) => rules.room(pairs.get(), key),
  holds: (all, changes, absent) => rules.holds(all, changes, absent),
  lastUsed: (names) => rules.lastUsed(names),
  after: (changes, all = pairs.get()) => write(rules.changed(all, changes)),
  address: (query) => `${location.origin}${location.pathname}?${query}`,
};
