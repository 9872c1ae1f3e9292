// A box for a number in the link, with or without a slider.
import { link } from "../link/link.js";
import { notify } from "../notices.js";
import { h, React } from "../react.js";
import { Slider } from "./slider.js";

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

const plain = (number) => number.toLocaleString("en", { maximumFractionDigits: 10 });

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
