import assert from "node:assert/strict";
import { touchGuard } from "../../assets/scripts/controls/touch.js";

/** What happens if the slider asks to move at each of a pointer's places. */
function gesture(pointerType, places, last) {
  const guard = touchGuard(), done = [];
  places.forEach(([clientX, clientY], k) => {
    guard[k ? "move" : "down"]({ pointerType, clientX, clientY });
    guard.whenMeant(() => done.push(k));
  });
  guard[last]();
  guard.end();
  guard.whenMeant(() => done.push("key"));
  return done;
}

Deno.test("a swipe up or down changes nothing, whether or not the browser scrolls", () => {
  assert.deepEqual(gesture("touch", [[50, 50], [51, 46]], "cancel"), ["key"]);
  assert.deepEqual(gesture("touch", [[50, 50], [53, 30], [120, 28]], "up"), ["key"]);
});

Deno.test("a tap, a sideways drag and a mouse all move the slider", () => {
  assert.deepEqual(gesture("touch", [[50, 50]], "up"), [0, "key"]);
  assert.deepEqual(gesture("touch", [[50, 50], [70, 52], [72, 90]], "cancel"), [0, 1, 2, "key"]);
  assert.deepEqual(gesture("mouse", [[50, 50], [50, 90]], "up"), [0, 1, "key"]);
});
