// Bubbles close on a click elsewhere or on Escape, and are moved to stay on the screen.

const closeBubbles = (except) =>
  document.querySelectorAll(".pop[open]").forEach((pop) =>
    pop.contains(except) || (pop.open = false)
  );
addEventListener("pointerdown", ({ target }) => closeBubbles(target));
addEventListener("focusin", ({ target }) => target.matches?.("main") || closeBubbles(target));
addEventListener("keydown", ({ key }) => key === "Escape" && closeBubbles(null));
addEventListener(
  "toggle",
  ({ target }) => {
    const bubble = target.open && target.querySelector(":scope > .bubble");
    if (!bubble) return;
    bubble.style.translate = "";
    const excess = bubble.getBoundingClientRect().right - document.documentElement.clientWidth + 8;
    if (excess > 0) bubble.style.translate = `${-excess}px`;
  },
  true,
);
