// Takes the current scenario elsewhere: onto paper, into a file or into another tab.
import { link } from "./link/link.js";
import { h, React } from "./react.js";

/** Whether every panel shows the current link, and every plot that can be seen is drawn. */
function drawn() {
  const blank = [...document.querySelectorAll(".canvas > [role=img]:empty")];
  return !document.querySelector("[aria-busy=true]") && !blank.some((plot) => plot.clientWidth);
}

export function Handout({ label }) {
  const [waiting, setWaiting] = React.useState(false);
  React.useEffect(() => {
    if (!waiting) return;
    const timer = setInterval(() => {
      if (!drawn()) return;
      clearInterval(timer);
      setWaiting(false);
      print();
    }, 300);
    return () => clearInterval(timer);
  }, [waiting]);
  const text = waiting ? "Waiting for the plots…" : label;
  return h("button", { onClick: () => setWaiting(!waiting) }, text);
}

const useQuery = (changes) => link.resting.use((all) => link.after(changes, all));

export const Download = ({ route, children }) =>
  h("a", { className: "button", href: `api/v1/${route}?${useQuery({})}`, download: "" }, children);

export const Outside = ({ changes, children }) =>
  h("a", { href: `?${useQuery(changes)}`, target: "_blank", rel: "noopener" }, children);
