// A student's predictions and answers, which stay in their browser.
import { Go } from "../controls/actions.js";
import { link } from "../link/link.js";
import { parse } from "../link/query.js";
import { h } from "../react.js";
import { kept } from "./kept.js";

const ANSWERS = ["guess", "checked"];
const MOST_LESSONS = 50;

// By lesson, the latest last, and then by step.
const progress = kept("peer-pressure-lab-progress", (value) => value.constructor === Object);

const hashed = (text) => [...text].reduce((sum, c) => (sum * 31 + c.charCodeAt(0)) % 2 ** 44, 0);

/** A short name for the lesson that a link is of. */
export const lessonOf = (all) =>
  all.has("written") ? `written ${hashed(all.get("written"))}` : all.get("lesson");

export const answersIn = (all, lessons = progress.get()) => lessons?.[lessonOf(all)];
export const useAnswers = (all) => progress.use((lessons) => answersIn(all, lessons));

export function keepAnswers(all, steps) {
  const others = Object.entries(progress.get() ?? {}).filter(([name]) => name !== lessonOf(all));
  progress.set(Object.fromEntries([...others.slice(1 - MOST_LESSONS), [lessonOf(all), steps]]));
}

link.subscribe(() => {
  if (link.dragging.get()) return;
  const all = link.get(), step = all.get("step") ?? "1", before = answersIn(all)?.[step];
  const fresh = [...all].filter(([key, text]) => ANSWERS.includes(key) && text !== before?.[key]);
  if (!lessonOf(all) || fresh.length === 0) return;
  keepAnswers(all, { ...answersIn(all), [step]: { ...before, ...Object.fromEntries(fresh) } });
});

/** `steps` are the queries of a lesson's steps. */
export function Progress({ steps }) {
  const answers = useAnswers(parse(steps[0])) ?? {};
  const open = steps.filter((_, k) => !answers[k + 1]);
  if (open.length === steps.length) return null;
  return h(
    "p",
    null,
    `You have answered ${steps.length - open.length} of ${steps.length} steps. `,
    h(Go, { query: open[0] ?? steps.at(-1) }, open.length ? "Go on" : "See your answers"),
  );
}
