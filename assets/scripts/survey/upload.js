// Reads a survey file through the server, and shows how. The file itself stays in the browser.
import { FileButton, post } from "../files.js";
import { link } from "../link/link.js";
import { h, React } from "../react.js";
import { store } from "../store.js";

const LIMIT = 10e6;
const SHOWN = 12;
const rounded = (number, digits) => Number(number.toPrecision(digits));
const keyOf = ({ option, label }) => (option === "filter" ? `filter:${label}` : option);

const queryOf = (picks) =>
  new URLSearchParams(
    Object.entries(picks).map((
      [key, value],
    ) => (key.startsWith("filter:") ? ["filter", `${key.slice(7)}:${value}`] : [key, value])),
  );

function Choice({ choice, onPick }) {
  const id = React.useId();
  const { option, label, values, chosen } = choice;
  const onChange = ({ target }) => onPick(keyOf(choice), values[target.value]?.[0] ?? null);
  return h(
    "div",
    null,
    h("label", { htmlFor: id }, option === "filter" ? `Rows where ${label} is` : label),
    h(
      "select",
      { id, value: values.findIndex(([value]) => value === chosen), onChange },
      (chosen === null || option === "filter") &&
        h("option", { value: -1 }, option === "filter" ? "(any)" : "Choose…"),
      values.map(([, text], k) => h("option", { key: k, value: k }, text)),
    ),
  );
}

function Preview({ points }) {
  const item = ([year, share]) =>
    h("li", { key: year }, h("small", null, year), ` ${rounded(100 * share, 3)}%`);
  const cut = points.length > SHOWN;
  return h(
    "ul",
    {
      className: "points",
      "aria-label": "The series as it was read",
      "data-testid": "upload-preview",
    },
    points.slice(0, cut ? SHOWN - 4 : SHOWN).map(item),
    cut &&
      h(
        "li",
        null,
        h("small", null, `${(points.length - SHOWN + 1).toLocaleString("en")} more`),
        " …",
      ),
    cut && points.slice(-3).map(item),
  );
}

function Result({ name, answer, most, busy }) {
  const [span, setSpan] = React.useState(["", ""]);
  const crowded = answer.time.length > most;
  const [from, to] = span.map((text) => (crowded ? parseFloat(text) : NaN));
  const end = Number.isInteger(to) ? to + 0.9999 : to; // a whole year includes its dates
  const points = answer.time.map((year, k) => [year, answer.prevalence[k]]).filter(([year]) =>
    !(year < from || year > end)
  );
  const fits = points.length > 0 && points.length <= most;
  const series = fits && {
    years: points.map(([year]) => year).join(","),
    shares: points.map(([, share]) => rounded(share, 6)).join(","),
  };
  const inUse = link.use((all) => fits && link.holds(all, { ...series, example: null }));

  function use() {
    const column = [...answer.name].slice(0, 45).join("");
    const file = [...name].slice(0, 78 - [...column].length).join("");
    if (!busy) {
      link.change({
        ...series,
        source: column ? `${file}: ${column}` : file,
        example: null,
        first: null,
        last: null,
      });
    }
  }

  const bound = (label, k) =>
    h(
      "label",
      null,
      label,
      h("input", {
        type: "text",
        inputMode: "decimal",
        value: span[k],
        onChange: ({ target }) => setSpan(span.with(k, target.value)),
      }),
    );
  const count = `${points.length.toLocaleString("en")} ${points.length === 1 ? "point" : "points"}`;
  return h(
    React.Fragment,
    null,
    h(
      "ul",
      { className: "note notes", "data-testid": "upload-notes" },
      answer.notes.map((note, k) => h("li", { key: k }, note)),
    ),
    crowded &&
      h(
        "p",
        { className: "note warning" },
        `A link can hold at most ${most} points. Narrow the years.`,
      ),
    crowded && h("div", { className: "picks" }, bound("From year", 0), bound("To year", 1)),
    h(Preview, { points }),
    h(
      "div",
      { className: "row" },
      h("button", { className: "primary", disabled: !fits, onClick: use }, "Use this series"),
      h(
        "span",
        { className: "note", role: "status" },
        inUse ? `${count}, in use.` : `${count}, not yet in use.`,
      ),
    ),
  );
}

// These outlive the view, which is drawn anew when the model changes.
const heldFile = store(null); // { file, picks, answer, serial }
const pastedText = store("");

export function Upload({ most }) {
  const [held, setHeld] = [heldFile.use(), heldFile.set];
  const [failure, setFailure] = React.useState(null);
  const [busy, setBusy] = React.useState(false);
  const [pasted, setPasted] = [pastedText.use(), pastedText.set];
  const latest = React.useRef(0);

  /** Resolves to the answer, or to null if a later request has overtaken this one. */
  async function send(file, picks) {
    const turn = ++latest.current;
    setBusy(true);
    setFailure(null);
    const answer = await post("survey", queryOf(picks), file, LIMIT);
    if (turn !== latest.current) return null;
    setBusy(false);
    return answer;
  }

  async function open(file) {
    const answer = await send(file, {});
    if (!answer) return;
    const correctable = answer.ask ||
      answer.choices?.some(({ values }) => values.length > 1 && values[0][0] !== "share");
    if (answer.error && !correctable) setFailure(`${answer.error} Nothing was changed.`);
    else setHeld({ file, picks: {}, answer, serial: latest.current });
  }

  async function openFile({ target }) {
    const [file] = target.files;
    // A copy, so that choices still work after the file has been changed or moved on disk.
    const bytes = file.size > LIMIT ? file : await file.arrayBuffer().catch(() => file);
    target.value = "";
    open(new File([bytes], file.name));
  }

  async function onPick(key, value) {
    const picks = key === "sheet" ? {} : { ...held.picks };
    if (key === "value") delete picks.unit;
    if (value === null) delete picks[key];
    else picks[key] = value;
    const choices = held.answer.choices.map((
      each,
    ) => (keyOf(each) === key ? { ...each, chosen: value } : each));
    setHeld({ ...held, picks, answer: { ...held.answer, choices } });
    const answer = await send(held.file, picks);
    if (!answer) return;
    // A refusal may come before some choices are listed, and they are the way out of it.
    const listed = answer.choices ?? [];
    const keep = answer.error && !answer.ask && !(key === "sheet" && listed.length);
    setHeld({ ...held, picks, answer: { ...answer, choices: keep ? choices : listed } });
  }

  return h(
    "div",
    { className: "stack upload" },
    h(
      "div",
      { className: "row" },
      h(FileButton, { label: "Choose a file", accept: ".csv,.tsv,.txt,.xlsx", onChange: openFile }),
      h(
        "span",
        { className: "note", role: "status" },
        busy ? "Reading…" : "CSV, TSV or xlsx, up to 10 MB. The server keeps nothing.",
      ),
    ),
    failure && h("p", { className: "refusal", role: "alert" }, failure),
    h(
      "div",
      { className: "paste" },
      h("textarea", {
        rows: 2,
        value: pasted,
        spellCheck: false,
        "aria-label": "Paste a table",
        placeholder: "Or paste years and values here",
        onChange: ({ target }) => setPasted(target.value),
      }),
      h("button", {
        disabled: !pasted.trim(),
        onClick: () => open(new File([pasted], "Pasted text")),
      }, "Read the text"),
    ),
    held &&
      h(
        "div",
        { key: held.serial, className: "stack", "aria-busy": busy },
        h("h3", null, `How “${held.file.name}” was read`),
        h(
          "div",
          { className: "picks" },
          held.answer.choices.map((choice) => h(Choice, { key: keyOf(choice), choice, onPick })),
        ),
        held.answer.error
          ? h("p", { className: "note warning", role: "alert" }, held.answer.error)
          : h(Result, { name: held.file.name, answer: held.answer, most, busy }),
      ),
  );
}
