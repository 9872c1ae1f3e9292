import assert from "node:assert/strict";
import { labelled } from "../../assets/scripts/charts/labels.js";
import { overlap } from "../../assets/scripts/charts/placement.js";

// One unit of either axis is one pixel, and both count from the top left corner.
const LAYOUT = {
  width: 400,
  height: 200,
  margin: { l: 0, r: 100, t: 0, b: 0 },
  xaxis: { range: [0, 300] },
  yaxis: { range: [200, 0] },
  template: { layout: { font: { size: 13 }, paper_bgcolor: "white" } },
};
const sizeOf = (text) => ({ width: 7 * text.length, height: 16 });
const draw = (data, before) => labelled({ data, layout: LAYOUT }, before, sizeOf);
const boxesOf = (data) => [...draw(data).places.values()];

const dot = (name, x, y) => dots(name, [x], [y], [name]);
function dots(name, x, y, texts) {
  return { name, mode: "markers", x, y, marker: { size: 10 }, labels: { texts, place: "beside" } };
}
function line(x, y, name, place) {
  return {
    name,
    mode: "lines",
    x,
    y,
    line: { width: 2 },
    labels: name && { texts: [name], place },
  };
}

Deno.test("a label sits above its point, and below if a line is in the way", () => {
  const [above] = boxesOf([dot("fold", 150, 100)]);
  assert.ok(Math.abs(above.x - 150) < 1 && above.y < 100 && !above.leader);
  const [below] = boxesOf([dot("fold", 150, 100), line([0, 300], [92, 92])]);
  assert.ok(below.y - below.height / 2 > 93);
});

Deno.test("a slanting line is in a label's way only where it runs", () => {
  const [free] = boxesOf([dot("fold", 150, 50)]);
  const [passed] = boxesOf([dot("fold", 150, 50), line([0, 300], [0, 200])]);
  assert.deepEqual([passed.x, passed.y], [free.x, free.y]);
  const [struck] = boxesOf([dot("fold", 150, 50), line([0, 300], [0, 66])]);
  assert.ok(struck.y > free.y + 5 && !struck.crowded);
});

Deno.test("a crowd in a corner stays inside and apart, with leaders for those far off", () => {
  const boxes = boxesOf([..."abcdef"].map((name, k) => dot(name.repeat(8), 2 * k, 200)));
  boxes.forEach((box, k) => {
    assert.ok(box.x >= box.width / 2 && box.y + box.height / 2 <= 200);
    assert.ok(!boxes.slice(0, k).some((other) => overlap(box, other)));
    assert.ok(!boxes.some(({ anchor }) => overlap(box, anchor)));
  });
  assert.ok(boxes.some((box) => box.leader));
});

Deno.test("points that coincide share a label, and one beyond the axes has none", () => {
  const points = dots("points", [50, 51, 52, 400], [9, 9, 9, 9], [
    "fold",
    "fold",
    "R0 = 1",
    "Hopf",
  ]);
  assert.deepEqual(draw([points]).layout.annotations.map(({ text }) => text), ["fold, R0 = 1"]);
});

Deno.test("the names of lines that end together stand in the margin, in the lines' order", () => {
  const { places } = draw([195, 200, 197].map((y) => line([0, 300], [0, y], `at ${y}`, "end")));
  const [low, middle, high] = [200, 197, 195].map((y) => places.get(`at ${y} 0`));
  assert.ok(low.y - middle.y >= 16 && middle.y - high.y >= 16);
  assert.ok([low, middle, high].every(({ x, width }) => x - width / 2 > 300));
});

Deno.test("a label slides along its line to where there is room", () => {
  const thicket = [80, 90, 110, 120].map((y) => line([180, 300], [y, y]));
  const [box] = boxesOf([line([0, 300], [100, 100], "long run", "along"), ...thicket]);
  assert.ok(box.x + box.width / 2 < 182 && !box.leader);
});

Deno.test("a label keeps its side while its point moves, until something covers it", () => {
  const { places } = draw([dot("fold", 150, 100), line([0, 300], [92, 92])]);
  const after = (...lines) => draw([dot("fold", 160, 100), ...lines], places).places.get("fold 0");
  assert.equal(Math.round(after().y), Math.round(places.get("fold 0").y));
  assert.ok(after(line([0, 300], [108, 108])).y < 100);
});

Deno.test("with no free place at all, a label gets a background", () => {
  const hatching = Array.from({ length: 21 }, (_, k) => line([0, 300], [10 * k, 10 * k]));
  assert.equal(draw([dot("fold", 150, 100), ...hatching]).layout.annotations[0].bgcolor, "white");
});

Deno.test("names at the ends of lines keep the lines' order, at either edge and between", () => {
  for (const top of [0, 100, 196]) {
    const lines = [..."abcd"].map((name, k) => line([0, 300], [100, top + k], name, "end"));
    const { places } = draw(lines);
    const heights = [..."abcd"].map((name) => places.get(`${name} 0`).y);
    heights.slice(1).forEach((y, k) => assert.ok(y - heights[k] >= 16));
    assert.ok(heights[0] >= 0 && heights[3] < 200);
  }
});
