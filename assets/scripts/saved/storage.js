// Named scenarios in the browser's storage, which holds the same document as a saved file.

export const KEY = "peer-pressure-lab-scenarios";

export const same = (a, b) => a.name === b.name && a.link === b.link;

/** The entries of a JSON text, or null if it is not a list of them. */
export function entriesOf(text, pick) {
  try {
    const entries = pick(JSON.parse(text));
    return entries.every((e) => typeof e.name === "string" && typeof e.link === "string")
      ? entries
      : null;
  } catch {
    return null;
  }
}

export function stored() {
  try {
    const text = localStorage.getItem(KEY);
    const entries = text === null ? [] : entriesOf(text, (document) => document.scenarios);
    if (!entries) localStorage.setItem(`${KEY}-unreadable`, text); // so that saving loses nothing
    return entries ?? [];
  } catch {
    return [];
  }
}

/** Add entries. One whose name is taken gets a number, so that nothing is overwritten. */
export function merged(entries, additions, longest) {
  const all = [...entries];
  for (const entry of additions.filter((added) => !entries.some((kept) => same(kept, added)))) {
    let name = entry.name;
    for (let k = 2; all.some((kept) => kept.name === name); k++) {
      name = `${[...entry.name].slice(0, longest - 6).join("")} (${k})`;
    }
    all.push({ name, link: entry.link });
  }
  return all;
}
