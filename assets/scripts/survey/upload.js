// Reads a survey file through the server, and shows how. The file itself stays in the browser.
import { FileButton, post } from "../files.js";
import { h, React } from "../react.js";
import { store } from "../store.js";
import { Result } from "./preview.js";

const LIMIT = 10e6;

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
