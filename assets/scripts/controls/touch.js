// A finger on a slider may mean to scroll, but the browser moves the slider as soon as it lands.

const SLOP = 8; // pixels that a finger may wander and still tap

/** Holds back what a touch would do until it proves to be a tap or a sideways drag. */
export function touchGuard() {
  let origin = null; // where the finger landed, while its meaning is open
  let scrolling = false;
  let waiting = [];

  function decide(meant) {
    if (!origin) return;
    const actions = waiting;
    [origin, scrolling, waiting] = [null, !meant, []];
    if (meant) actions.forEach((action) => action());
  }
  return {
    whenMeant(action) {
      if (origin) waiting.push(action);
      else if (!scrolling) action();
    },
    down({ pointerType, clientX, clientY }) {
      [origin, scrolling, waiting] = [
        pointerType === "touch" ? [clientX, clientY] : null,
        false,
        [],
      ];
    },
    move({ clientX, clientY }) {
      if (!origin) return;
      const [across, up] = [Math.abs(clientX - origin[0]), Math.abs(clientY - origin[1])];
      if (Math.max(across, up) > SLOP) decide(across > up);
    },
    up: () => decide(true),
    cancel: () => decide(false),
    end() {
      scrolling = false;
    },
  };
}
