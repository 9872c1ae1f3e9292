// Ways into and out of the page: files, print, downloads, and the link of a lesson's step.
import { link } from "./link/link.js";
import { h } from "./react.js";

/** Send a file to a data route. Resolves to its answer, or to { error }. */
export async function post(route, query, body, limit) {
  if (body.size > limit) {
    return { error: `The file is larger than the limit of ${limit / 1e6} MB.` };
  }
  try {
    for (let tries = 1;; tries++) {
      const response = await fetch(`api/v1/${route}?${query}`, { method: "POST", body });
      if (response.status !== 503 || tries === 10) return await response.json();
      await new Promise((resolve) => setTimeout(resolve, 1500));
    }
  } catch {
    return { error: "The server could not be reached. Try again in a moment." };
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

export function Handout() {
  function printWhenDrawn() {
    const drawn = document.querySelector(".explore .js-line") &&
      !document.querySelector("[aria-busy=true]");
    setTimeout(drawn ? () => print() : printWhenDrawn, 300);
  }
  function onClick() {
    if (link.get().get("view") !== "explore") link.go(link.after({ view: "explore" }));
    printWhenDrawn();
  }
  return h("button", { onClick }, "Print a handout");
}

const useQuery = (changes) => link.use((all) => link.after(changes, all));

export const Address = () => h("p", { className: "address" }, link.address(useQuery({})));

export const Download = ({ route, children }) =>
  h("a", { className: "button", href: `api/v1/${route}?${useQuery({})}`, download: "" }, children);

export const Outside = ({ changes, children }) =>
  h("a", { href: `?${useQuery(changes)}`, target: "_blank", rel: "noopener" }, children);
