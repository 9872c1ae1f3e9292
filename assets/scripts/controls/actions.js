// Buttons and hyperlinks that change, follow or copy the link.
import { link } from "../link/link.js";
import { notify } from "../notices.js";
import { h, React } from "../react.js";

export function Action({ children, changes, copies = {}, kind, pressed }) {
  function onClick() {
    const copied = Object.entries(copies).map((
      [to, from],
    ) => [to, link.read(link.get(), from) ?? changes[to]]);
    link.jump({ ...changes, ...Object.fromEntries(copied) });
  }
  return h("button", { className: kind, "aria-pressed": pressed, onClick }, children);
}

export function Present() {
  const pressed = link.use((all) => all.get("mode") === "present");
  return h(Action, {
    changes: { mode: pressed ? null : "present" },
    kind: "present-button",
    pressed,
  }, "Present");
}

export function Go({ children, query, changes, defaults, kind }) {
  const target = link.resting.use((all) => query ?? link.after(changes, all));
  const holds = (all) =>
    Object.keys(defaults).every((key) => link.holds(all, { [key]: changes[key] }, defaults));
  const current = link.use((all) => defaults && holds(all));
  function onClick(event) {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    if (target !== link.after({})) link.go(target);
  }
  return h("a", {
    href: `?${target}`,
    className: kind,
    "aria-current": current ? "page" : undefined,
    onClick,
  }, children);
}

export function Copy({ label, changes, template, kind }) {
  const [copied, setCopied] = React.useState(false);
  async function onClick() {
    const text = template.replace("{}", () => link.address(link.after(changes)));
    try {
      await navigator.clipboard.writeText(text);
      setCopied(true);
      setTimeout(() => setCopied(false), 2000);
    } catch {
      // Pages served over plain HTTP have no clipboard.
      notify("copy", { text: "Copy this:", details: [text], kind: "message" });
    }
  }
  return h(
    "button",
    { className: kind, onClick, "aria-live": "polite" },
    copied ? "Copied" : label,
  );
}
