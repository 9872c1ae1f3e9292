// Files and texts on their way into and out of the page.
import { h } from "./react.js";

/** Send a file to a data route. Resolves to its answer, or to { error }. */
export const post = (route, query, body, limit) => postTo(`api/v1/${route}?${query}`, body, limit);

/** As `post`, to any address. An error is `lost` if no answer came. */
export async function postTo(address, body, limit) {
  if (body.size > limit) {
    return { error: `The file is larger than the limit of ${limit / 1e6} MB.` };
  }
  try {
    for (let tries = 1;; tries++) {
      const response = await fetch(address, { method: "POST", body });
      if (response.status !== 503 || tries === 10) return await response.json();
      await new Promise((resolve) => setTimeout(resolve, 1500));
    }
  } catch {
    return { error: "The server could not be reached. Try again in a moment.", lost: true };
  }
}

export const FileButton = ({ label, accept, onChange, kind = "" }) =>
  h(
    "label",
    { className: `button ${kind}` },
    label,
    h("input", {
      type: "file",
      className: "unseen",
      accept,
      onChange: (event) => event.target.files.length && onChange(event),
    }),
  );

/** Have the browser save what is at `address` as a file. */
export function download(address, name) {
  Object.assign(document.createElement("a"), { href: address, download: name }).click();
}

/** Resolves to whether the text is on the clipboard. Over plain HTTP only the old way works. */
export function copy(text) {
  if (navigator.clipboard) return navigator.clipboard.writeText(text).then(() => true, () => false);
  const focused = document.activeElement;
  const box = Object.assign(document.createElement("textarea"), { value: text, readOnly: true });
  box.style = "position: fixed; top: 0; opacity: 0";
  document.body.append(box);
  box.select();
  const done = document.execCommand("copy");
  box.remove();
  focused.focus();
  return Promise.resolve(done);
}

/** A file's name from a user's title, or else the `usual` one. */
export const fileName = (title, usual, extension) =>
  `${title?.toLowerCase().match(/[\p{L}\d]+/gu)?.join("-") ?? usual}.${extension}`;
