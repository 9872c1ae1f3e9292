// Bubbles close on a click elsewhere or on Escape, and scroll into view when they open.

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
    if (target.open) target.querySelector(":scope > .bubble")?.scrollIntoView({ block: "nearest" });
  },
  true,
);
