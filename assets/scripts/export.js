// Takes the current scenario elsewhere: onto paper, into a file or into another tab.
import { hasLines } from "./charts/plotly_internals.js";
import { link } from "./link/link.js";
import { h } from "./react.js";

export function Handout() {
  function printWhenDrawn() {
    const drawn = hasLines(document.querySelector(".explore")) &&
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
