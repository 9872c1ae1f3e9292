import assert from "node:assert/strict";
import { axesOf, interpolate } from "../../assets/scripts/charts/axes.js";

const LAYOUT = {
  width: 500,
  height: 300,
  margin: { l: 80, r: 20, t: 10, b: 90 },
  xaxis: { type: "log", range: [-3, 1] },
  yaxis: { type: "linear", range: [-1, 3] },
};

Deno.test("the axes fill what the margins leave, in whole pixels", () => {
  const { x, y } = axesOf({ ...LAYOUT, margin: { l: 81.2, r: 22.4, t: 16.8, b: 61.6 } });
  assert.deepEqual([x.start, x.length, y.start, y.length], [81, 397, 17, 221]);
});

Deno.test("values rise to the right and upwards, and a log axis counts decades", () => {
  const { x, y } = axesOf(LAYOUT);
  assert.deepEqual([0.001, 0.1, 10].map(x.toPixel), [0, 200, 400]);
  assert.deepEqual([-1, 2, 4].map(y.toPixel), [200, 50, -50]);
});

Deno.test("a pixel gives its value back, on a reversed axis too", () => {
  const reversed = axesOf({ ...LAYOUT, xaxis: { range: [5, 0] } }).x;
  assert.equal(reversed.toPixel(1), 320);
  for (const axis of [...Object.values(axesOf(LAYOUT)), reversed]) {
    assert.ok(Math.abs(axis.toValue(axis.toPixel(0.0391)) - 0.0391) < 1e-12);
  }
});

Deno.test("a log axis has no place for zero or less", () => {
  assert.deepEqual([0, -1].map(axesOf(LAYOUT).x.toPixel), [NaN, NaN]);
});

Deno.test("a plot that is not drawn, or is in three dimensions, has no axes", () => {
  assert.equal(axesOf(undefined), null);
  assert.equal(axesOf({ width: 500, height: 300, scene: {} }), null);
});

Deno.test("interpolation is linear between samples, and goes on beyond the ends", () => {
  const at = (value) => interpolate(value, [0, 1, 3], [0, 10, 14]);
  assert.deepEqual([-1, 0.5, 1, 2, 4].map(at), [-10, 5, 10, 12, 16]);
});
