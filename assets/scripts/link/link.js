// The link in the address bar: the page's only state.
import { h, React } from "../react.js";
import { store } from "../store.js";

const parse = (query) => new Map(new URLSearchParams(query));
const encode = (text) => encodeURIComponent(text).replace(/%2C/g, ",").replace(/%3A/g, ":");
const write = (pairs) => [...pairs].map((pair) => pair.map(encode).join("=")).join("&");

const pairs = store(parse(location.search));
const dragging = store(null); // the key of the slider that is being held
// What stays in the link when the model changes.
const SERIES_KEYS = ["years", "shares", "source", "example", "first", "last"];
const PAGE_KEYS = ["v", "view", "mode", "part", "paper", "compare", ...SERIES_KEYS];
const byModel = new Map(); // each model's values, while another model is shown
let models = {};
let defaults = {};
let addressTimer = null;

const complete = (all) => new Map([...Object.entries(defaults), ...all]);
const declared = (all) => models[all.get("model")] ?? models[defaults.model];

function start(all) {
  const given = all.get("start")?.split(",").map(Number);
  const usual = declared(all).start;
  return given?.length === usual.length && given.every(Number.isFinite) ? given : [...usual];
}

/** A key's text. `start.I` is one share within `start`. */
function read(all, key) {
  if (!key.startsWith("start.")) return all.get(key);
  return start(all)[declared(all).classes.indexOf(key.slice(6))]?.toString();
}

/** How large one starting share can be, given the others. */
function room(key) {
  const all = pairs.get();
  return Number((start(all)[0] + Number(read(all, key))).toFixed(14));
}

/** The pairs after `changes`, in which null removes a key. */
function changed(all, changes) {
  let next = new Map(all);
  if (changes.model && changes.model !== all.get("model")) {
    const own = [...all].filter(([key]) => !PAGE_KEYS.includes(key));
    byModel.delete(all.get("model"));
    byModel.set(all.get("model"), own);
    const shared = [...all].filter(([key]) => PAGE_KEYS.includes(key));
    next = new Map([...shared, ...(byModel.get(changes.model) ?? [])]);
  }
  for (const [key, value] of Object.entries(changes)) {
    if (key.startsWith("start.")) {
      const shares = start(next);
      shares[declared(next).classes.indexOf(key.slice(6))] = Number(value);
      const others = shares.slice(1).reduce((sum, share) => sum + share);
      shares[0] = Math.max(0, Number((1 - others).toFixed(14)));
      next.set("start", shares.join(","));
    } else if (value === null) next.delete(key);
    else next.set(key, String(value));
  }
  return complete(next);
}

function showInAddressBar() {
  clearTimeout(addressTimer);
  addressTimer = null;
  history.replaceState(null, "", `?${write(pairs.get())}`);
}

function change(changes) {
  pairs.set(changed(pairs.get(), changes));
  // Safari refuses more than 100 changes of address in 30 seconds.
  if (dragging.get()) addressTimer ??= setTimeout(showInAddressBar, 400);
  else showInAddressBar();
}

/** Move to another page of the app, which the Back button can undo. */
function go(query) {
  const mode = [...pairs.get()].filter(([key]) => key === "mode");
  const next = complete([...mode, ...parse(query)]);
  showInAddressBar();
  history.pushState(null, "", `?${write(next)}`);
  pairs.set(next);
  if (document.activeElement.closest("main")) document.querySelector("main").focus();
  window.scrollTo(0, 0);
}

/** Whether all `changes` hold already, with `absent` for keys that the link lacks. */
function holds(all, changes, absent = {}) {
  return Object.entries(changes).every(([key, wanted]) => {
    const [a, b] = [read(all, key), wanted].map((value) => String(value ?? absent[key] ?? ""));
    return a === b || (a !== "" && b !== "" && Number(a) === Number(b));
  });
}

dragging.subscribe(() => !dragging.get() && addressTimer && showInAddressBar());
addEventListener("popstate", () => pairs.set(complete(parse(location.search))));

export function Setup(props) {
  React.useState(() => {
    ({ models, defaults } = props);
    pairs.set(complete(pairs.get()));
  });
  const mode = pairs.use((all) => all.get("mode") ?? "");
  const view = pairs.use((all) => all.get("view"));
  React.useLayoutEffect(() => {
    document.documentElement.dataset.mode = mode;
    dispatchEvent(new Event("restyle"));
  }, [mode]);
  const bare = mode === "embed" || props.bare.includes(view);
  return h("div", { className: bare ? "page bare" : "page" }, props.children);
}

export const link = {
  ...pairs,
  opening: location.search, // as it came from outside, for the server to check
  dragging,
  read,
  room,
  holds,
  go,
  change,
  /** Take the model from `query`, and any other key that the link lacks. */
  fill(query) {
    pairs.set(complete([...parse(query), ...[...pairs.get()].filter(([key]) => key !== "model")]));
    showInAddressBar();
  },
  drop(keys) {
    pairs.set(complete([...pairs.get()].filter(([key]) => !keys.includes(key))));
    showInAddressBar();
  },
  /** The query for some keys only, in their order, so that equal states have equal queries. */
  part: (all, keys) => write(keys.filter((key) => all.has(key)).map((key) => [key, all.get(key)])),
  after: (changes, all = pairs.get()) => write(changed(all, changes)),
  address: (query) => `${location.origin}${location.pathname}?${query}`,
  lastUsed: (names) => [...byModel.keys()].findLast((name) => names.includes(name)) ?? names[0],
};
