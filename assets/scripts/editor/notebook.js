// What was typed in this tab, so that no text is lost: the link holds only one without a mistake.

const KEY = "peer-pressure-lab-texts";
const MOST_EARLIER = 20;

/**
 * A page is a `text` and its `source`: the part of the link that held the model while it was typed.
 * The notebook is open at one page, and keeps those that something other than typing replaced.
 * `storage` gives the browser's storage, which may refuse.
 */
export function notebook(storage) {
  let pages = [];
  try {
    const kept = JSON.parse(storage().getItem(KEY));
    pages = kept.filter(({ source, text }) => typeof source === "string" && text.trim);
  } catch {
    // Nothing has been kept.
  }

  function keep(earlier, page) {
    const others = earlier.filter(({ text }) => text.trim() && text !== page.text);
    pages = [...others.slice(-MOST_EARLIER), page];
    try {
      storage().setItem(KEY, JSON.stringify(pages));
    } catch {
      // The pages then last until a reload.
    }
    return page.text;
  }

  return {
    current: () => pages.at(-1),
    hasEarlier: () => pages.length > 1,
    /** Change the open page. */
    write: (changes) => keep(pages.slice(0, -1), { ...pages.at(-1), ...changes }),
    /** Put another text in its place, as an example or a file does. */
    replace: (text) => keep(pages, { ...pages.at(-1), text }),
    /** Return to the text before. The present one goes to the far end, so it comes round again. */
    turnBack() {
      const [before, present] = pages.slice(-2);
      return keep([present, ...pages.slice(0, -2)], { ...present, text: before.text });
    },
    /** Follow the link to `source`, which holds `text`. Returns what was last typed there. */
    open: (source, text) =>
      keep(pages, pages.findLast((page) => page.source === source) ?? { source, text }),
  };
}

export const texts = notebook(() => sessionStorage);
