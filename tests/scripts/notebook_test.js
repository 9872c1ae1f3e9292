import assert from "node:assert/strict";
import { notebook } from "../../assets/scripts/editor/notebook.js";

function storage(kept = null) {
  return () => ({ getItem: () => kept, setItem: (_, text) => (kept = text) });
}

Deno.test("what was typed at a link is there again after a reload, and after another link", () => {
  const kept = storage(), before = notebook(kept);
  before.open("text=a", "a");
  before.write({ text: "a, half written" });
  const after = notebook(kept);
  assert.equal(after.open("text=b", "b"), "b");
  assert.equal(after.open("text=a", "a"), "a, half written");
});

Deno.test("typing leaves no earlier texts, and turning back comes round to every other", () => {
  const texts = notebook(storage());
  texts.open("text=a", "a");
  texts.write({ text: "mine" });
  assert(!texts.hasEarlier());
  texts.replace("first");
  texts.replace("second");
  assert.deepEqual([1, 2, 3].map(texts.turnBack), ["first", "mine", "second"]);
});

Deno.test("a storage that refuses, or holds something else, does no harm", () => {
  const refusing = () => {
    throw new Error("denied");
  };
  for (const each of [refusing, storage("[1]"), storage("{")]) {
    const texts = notebook(each);
    assert.equal(texts.open("text=a", "a"), "a");
    assert.deepEqual(texts.current(), { source: "text=a", text: "a" });
  }
});
