// Controls that read and write the link.
import { link } from "../link/link.js";
import { notify } from "../notices.js";
import { h, React } from "../react.js";

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const plain = (number) => number.toLocaleString("en", { maximumFractionDigits: 10 });

const removed = (keys) => Object.fromEntries(keys.map((key) => [key, null]));

/** What is wrong with a typed value, if anything. */
function complaint(text, { name, label, limits, above, whole }) {
  const [low, limit] = limits;
  const high = name.startsWith("start.") ? link.room(name) : limit;
  const range = `${above ? `above ${plain(low)}, up` : `from ${plain(low)}`} to ${plain(high)}`;
  const reason = high < limit ? " The shares must not add up to more than 1." : "";
  if (/^[1-9]\d{0,2},\d{3}$/.test(text)) {
    return `${label}: “${text}” is ambiguous. Leave out the comma, or use a point.`;
  }
  const value = NUMBER.test(text.replace(",", ".")) ? Number(text.replace(",", ".")) : NaN;
  const fits = (above ? value > low : value >= low) && value <= high;
  if (fits && (!whole || Number.isInteger(value))) return null;
  return `${label} must be a ${whole ? "whole " : ""}number ${range}.${reason}`;
}

function Slider({ name, spoken, unit, stops, initial, value }) {
  const nearest = (target) =>
    stops.reduce(
      (best, stop, k) => (Math.abs(stop - target) < Math.abs(stops[best] - target) ? k : best),
      0,
    );
  const hold = () => link.dragging.set(name);
  const move = ({ target }) => {
    const stop = stops[target.value];
    link.change({ [name]: name.startsWith("start.") ? Math.min(stop, link.room(name)) : stop });
  };
  return h(
    "div",
    {
      className: "slider",
      "data-testid": `slider-${name}`,
      style: { "--mark": nearest(initial) / (stops.length - 1) },
    },
    h("input", {
      type: "range",
      role: "slider",
      min: 0,
      max: stops.length - 1,
      value: nearest(value),
      "aria-label": spoken,
      "aria-valuetext": `${value} ${unit}`,
      onChange: move,
      onPointerDown: hold,
      onKeyDown: (event) => event.repeat && hold(),
    }),
  );
}

export function Field(props) {
  const { name, label, spoken = label, unit, initial, stops, optional, children } = props;
  const given = link.use((all) => link.read(all, name));
  const value = given && Number.isFinite(Number(given)) ? Number(given) : initial;
  const [draft, setDraft] = React.useState(null); // what is typed, until the box is left
  const [error, setError] = React.useState(null);
  const typed = React.useRef(null);
  const timer = React.useRef(null);
  const errorId = React.useId();

  function commit(text, final) {
    clearTimeout(timer.current);
    text = text.trim().replace("−", "-");
    const problem = text === "" && (optional || !final) ? null : complaint(text, props);
    setError(problem);
    if (problem || (text === "" && !final)) return;
    const number = text === "" ? null : Number(text.replace(",", "."));
    link.change({ [name]: number });
    typed.current = number;
    setDraft(final ? null : text);
  }

  function abandon() {
    clearTimeout(timer.current);
    typed.current = null;
    setDraft(null);
    setError(null);
  }

  // Anything else that sets the value ends the typing, and so does moving on from a bad value.
  React.useEffect(() => {
    if (value !== typed.current) abandon();
  }, [value]);
  React.useEffect(() => (error ? link.subscribe(abandon) : undefined), [error]);
  React.useEffect(() => {
    notify(name, error && { text: error, kind: "unseen" }); // for screen readers
    return () => notify(name, null);
  }, [error]);
  React.useEffect(() => () => clearTimeout(timer.current), []);

  const box = h("input", {
    type: "text",
    inputMode: "decimal",
    value: draft ?? value ?? "",
    "aria-label": `${spoken}${unit && ` (${unit})`}`,
    "aria-invalid": Boolean(error),
    "aria-describedby": error ? errorId : undefined,
    "data-testid": `value-${name}`,
    onChange({ target: { value: text } }) {
      setDraft(text);
      clearTimeout(timer.current);
      timer.current = setTimeout(() => commit(text, false), 700);
    },
    onBlur: () => draft !== null && commit(draft, true),
    onKeyDown({ key }) {
      if (key === "Enter" && draft !== null) commit(draft, true);
      if (key === "Escape") abandon();
    },
  });
  return h(
    "div",
    { className: stops ? "field" : "field plain" },
    h("div", { className: "label" }, label, " ", children),
    stops && h(Slider, { name, spoken, unit, stops, initial, value }),
    box,
    h("span", { className: "unit" }, unit),
    error && h("p", { className: "error", id: errorId }, error),
  );
}

export function Choice({ label, options, defaults, buttons, otherwise, hideLabel, resets }) {
  const chosen = link.use((all) => options.findIndex((o) => link.holds(all, o.changes, defaults)));
  const choose = (k) => link.change({ ...removed(resets), ...options[k].changes });
  if (buttons) return h(Buttons, { label, labels: options.map((o) => o.label), chosen, choose });
  return h(
    "label",
    { className: "choice" },
    h("span", { className: hideLabel ? "unseen" : "" }, label),
    h(
      "select",
      { value: chosen, "aria-label": label, onChange: ({ target }) => choose(target.value) },
      chosen < 0 && h("option", { value: -1, disabled: true }, otherwise ?? "Choose…"),
      options.map((option, k) => h("option", { key: k, value: k }, option.label)),
    ),
  );
}

const Buttons = ({ label, labels, chosen, choose }) =>
  h(
    "div",
    { className: "buttons", role: "group", "aria-label": label },
    labels.map((text, k) =>
      h("button", { key: k, "aria-pressed": k === chosen, onClick: () => choose(k) }, text)
    ),
  );

export function Families({ families }) {
  const model = link.use((all) => all.get("model"));
  const members = Object.values(families);
  const chosen = members.findIndex((names) => names.includes(model));
  const choose = (k) => k !== chosen && link.change({ model: link.lastUsed(members[k]) });
  return h(Buttons, { label: "Drug", labels: Object.keys(families), chosen, choose });
}

export function Tick({ label, name, value }) {
  const checked = link.use((all) => all.get(name) === value);
  const onChange = () => link.change({ [name]: checked ? null : value });
  return h(
    "label",
    { className: "tick" },
    h("input", { type: "checkbox", checked, onChange }),
    label,
  );
}

export function Ticks({ label, name, options, usual, also }) {
  const ticked = link.use((all) => all.get(name))?.split(",") ?? usual;
  function toggle(toggled) {
    const next = options.map(([, value]) => value).filter((value) =>
      ticked.includes(value) !== (value === toggled)
    );
    if (next.length || !usual.length) link.change({ ...also, [name]: next.join(",") || null });
  }
  const tick = ([text, value]) =>
    h(
      "label",
      { className: "tick", key: value },
      h("input", {
        type: "checkbox",
        checked: ticked.includes(value),
        onChange: () => toggle(value),
      }),
      text,
    );
  return h(
    "div",
    { className: "ticks", role: "group", "aria-label": label },
    h("span", null, label),
    options.map(tick),
  );
}

export function Action({ children, changes, copies = {}, kind, pressed }) {
  function onClick() {
    const copied = Object.entries(copies).map((
      [to, from],
    ) => [to, link.read(link.get(), from) ?? changes[to]]);
    link.change({ ...changes, ...Object.fromEntries(copied) });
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
  const target = link.use((all) => query ?? link.after(changes, all));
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

for (const release of ["pointerup", "pointercancel", "keyup", "blur"]) {
  addEventListener(release, () => link.dragging.get() && link.dragging.set(null));
}

// Bubbles close on a click elsewhere or on Escape, and are moved to stay on the screen.
const closeBubbles = (except) =>
  document.querySelectorAll(".pop[open]").forEach((pop) =>
    pop.contains(except) || (pop.open = false)
  );
addEventListener("pointerdown", ({ target }) => closeBubbles(target));
addEventListener("focusin", ({ target }) => target.matches?.("main") || closeBubbles(target));
addEventListener("keydown", ({ key }) => key === "Escape" && closeBubbles(null));
addEventListener(
  "toggle",
  ({ target }) => {
    const bubble = target.open && target.querySelector(":scope > .bubble");
    if (!bubble) return;
    bubble.style.translate = "";
    const excess = bubble.getBoundingClientRect().right - document.documentElement.clientWidth + 8;
    if (excess > 0) bubble.style.translate = `${-excess}px`;
  },
  true,
);
