// What the keys of a link mean, and what a change does to them. `all` is a Map of every key.

// What stays in the link when the model changes.
const SERIES_KEYS = ["years", "shares", "source", "example", "first", "last"];
const PAGE_KEYS = ["v", "view", "mode", "part", "paper", "compare", ...SERIES_KEYS];

/** The rules, given each model's `classes` and usual `start`, and the keys that every link has. */
export function linkRules({ models, defaults }) {
  const byModel = new Map(); // each model's values, while another model is shown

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
  function room(all, key) {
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

  /** Whether all `changes` hold already, with `absent` for keys that the link lacks. */
  function holds(all, changes, absent = {}) {
    return Object.entries(changes).every(([key, wanted]) => {
      const [a, b] = [read(all, key), wanted].map((value) => String(value ?? absent[key] ?? ""));
      return a === b || (a !== "" && b !== "" && Number(a) === Number(b));
    });
  }

  /** Of some models, the one that was left most recently, or else the first. */
  const lastUsed = (names) =>
    [...byModel.keys()].findLast((name) => names.includes(name)) ?? names[0];

  return { complete, read, room, changed, holds, lastUsed };
}
