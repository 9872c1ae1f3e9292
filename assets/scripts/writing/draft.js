// The lesson that is being written, and the ways to begin one.
import { postTo } from "../files.js";
import { kept } from "../lessons/kept.js";
import { link } from "../link/link.js";
import { notify } from "../notices.js";
import { h, React } from "../react.js";

const MOST_EARLIER = 10;

/** The `lesson`, the index of the step that is `open`, and the drafts that were `earlier`. */
export const draft = kept(
  "peer-pressure-lab-draft",
  ({ lesson, open, earlier }) => lesson.steps[open].sliders.map && earlier.map,
);

export const edit = (changes, open = draft.get().open) =>
  draft.set({ ...draft.get(), open, lesson: { ...draft.get().lesson, ...changes } });

export function editStep(changes) {
  const { lesson: { steps }, open } = draft.get();
  edit({ steps: steps.with(open, { ...steps[open], ...changes }) });
}

/** Put a lesson in the draft's place, and keep the draft. */
export function replace(lesson, open = 0) {
  const { lesson: before, earlier = [] } = draft.get() ?? {};
  const others = [before, ...earlier].filter((each) =>
    each && JSON.stringify(each) !== JSON.stringify(lesson)
  );
  draft.set({ lesson, open, earlier: others.slice(0, MOST_EARLIER) });
}

/** The editor's link, with the scenario of the open step. */
export function editorQuery() {
  const { lesson, open } = draft.get();
  return `view=write&${lesson.steps[open].scenario}`;
}

/** Begin with a `file`, with the lesson of `query`, or else with its scenario. */
export async function begin(query, file = new Blob(), mostBytes = Infinity) {
  const { lesson, error } = await postTo(`_lesson/open?${query}`, file, mostBytes);
  notify("draft", error ? { text: `${error} Nothing was changed.`, kind: "message" } : null);
  if (lesson) replace(lesson);
  return Boolean(lesson);
}

export function EditLesson({ label, query }) {
  const [busy, setBusy] = React.useState(false);
  async function onClick() {
    setBusy(true);
    if (await begin(query ?? link.after({}))) link.go(editorQuery());
    setBusy(false);
  }
  return h("button", { onClick, disabled: busy }, label);
}

export function Draft() {
  const title = draft.use((value) => value?.lesson.title);
  if (title === undefined) return null;
  return h("button", { onClick: () => link.go(editorQuery()) }, `Go on with “${title}”`);
}
