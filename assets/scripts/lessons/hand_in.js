// A student's answers beside the outcomes, to print or to copy.
import { CopyText } from "../controls/actions.js";
import { postTo } from "../files.js";
import { link } from "../link/link.js";
import { parse } from "../link/query.js";
import { h, React } from "../react.js";
import { keepAnswers, useAnswers } from "./progress.js";
import { left } from "./step.js";

const CAVEAT = "This browser remembered these answers, which can be changed at any time. " +
  "They prove nothing about who gave them.";

const asText = (title, rows) =>
  [
    title,
    ...rows.map(({ step, asked, answer, outcome }) =>
      `Step ${step}. ${asked}\nMy answer: ${answer}${outcome && `\nOutcome: ${outcome}`}`
    ),
  ].join("\n\n");

function printAlone() {
  const { classList } = document.documentElement;
  classList.add("handing-in");
  addEventListener("afterprint", () => classList.remove("handing-in"), { once: true });
  print();
}

const Row = ({ step, asked, answer, outcome }) =>
  h(
    "li",
    null,
    h("p", null, h("b", null, `Step ${step}. `), asked),
    h("p", null, h("small", null, "Your answer"), answer),
    outcome && h("p", null, h("small", null, "Outcome"), outcome),
  );

export function HandIn({ title, query, first }) {
  const answers = useAnswers(parse(query));
  const [found, setFound] = React.useState(null); // { answers, rows or error }
  const [tries, setTries] = React.useState(0);
  React.useEffect(() => {
    let wanted = true;
    postTo(`_lesson/results?${query}`, JSON.stringify({ answers: answers ?? {} }))
      .then((answer) => wanted && setFound({ ...answer, answers }));
    return () => (wanted = false);
  }, [answers, query, tries]);

  function startAgain() {
    if (!confirm("Forget your answers to this lesson?")) return;
    link.go(first);
    left.clear();
    keepAnswers(parse(query), {});
  }
  if (found?.rows?.length === 0) return null;
  const stale = !found || found.answers !== answers;
  return h(
    "section",
    { className: "card wide hand-in", "aria-busy": stale, "data-testid": "hand-in" },
    h("h2", null, "Your answers, to hand in"),
    h("p", { className: "printed" }, title),
    found?.error &&
      h(
        "p",
        { className: "refusal" },
        found.error,
        h("button", { onClick: () => setTries(tries + 1) }, "Try again"),
      ),
    h("ol", null, found?.rows?.map((row, k) => h(Row, { key: k, ...row }))),
    h("p", { className: "note" }, CAVEAT),
    found?.rows && h(
      "div",
      { className: "row" },
      h(CopyText, { label: "Copy as text", text: () => asText(title, found.rows) }),
      h("button", { onClick: printAlone }, "Print"),
      h("button", { onClick: startAgain }, "Start again"),
    ),
  );
}
