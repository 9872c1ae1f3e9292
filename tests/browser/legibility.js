// Lists what a reader could not read on the page as it stands. The tests run this in the browser.

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const edges = (element) => element.getBoundingClientRect();
const visible = (element) =>
  element.checkVisibility() && Math.min(edges(element).width, edges(element).height) > 2;
const quote = (element) => JSON.stringify(element.textContent.trim().slice(0, 40));
const overflows = (element) => element.scrollWidth > element.clientWidth + 2;

function* sideways() {
  if (overflows(document.documentElement)) yield "the page scrolls sideways";
}

function* noise() {
  const drawn = all("svg text").filter(visible).map((text) => text.textContent);
  const text = [document.body.innerText, ...drawn].join(" ");
  for (
    const [odd] of text.matchAll(/\b(?:inf|nan|infinity|null)\b|\de[−-](?:1[3-9]|[2-9]\d|\d{3})/gi)
  ) {
    yield `no number: ${odd}`;
  }
}

/** Only on a phone may a table or the tabs scroll sideways. */
function* clipped() {
  for (
    const element of all("body :not(svg *, math *, input, select, textarea)").filter(overflows)
  ) {
    const { overflowX } = getComputedStyle(element);
    const forgiven = overflowX === "visible" || (innerWidth < 700 && overflowX === "auto");
    if (!forgiven && visible(element) && element.innerText?.trim()) {
      yield `cut off: ${quote(element)}`;
    }
  }
}

function* clippedChoices() {
  const pen = document.createElement("canvas").getContext("2d");
  for (const select of all("select").filter(visible)) {
    const { fontSize, fontFamily } = getComputedStyle(select), [chosen] = select.selectedOptions;
    pen.font = `${fontSize} ${fontFamily}`;
    const arrow = 20;
    if (pen.measureText(chosen.text).width + arrow > select.clientWidth) {
      yield `cut off: ${quote(chosen)}`;
    }
  }
}

function* clippedBubbles() {
  for (const pop of all(".pop").filter(visible)) {
    pop.open = true;
    const bubble = pop.querySelector(".bubble"), { left, right } = edges(bubble);
    if (overflows(bubble) || left < -1 || right > innerWidth + 1) yield `cut off: ${quote(bubble)}`;
    pop.open = false;
  }
}

function* overprinted() {
  for (const plot of all(".js-plotly-plot")) {
    const labels = all("text", plot).filter((text) => visible(text) && text.textContent.trim());
    const boxes = labels.map(edges);
    for (const [i, a] of boxes.entries()) {
      for (const [j, b] of boxes.slice(0, i).entries()) {
        const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
        const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
        if (across > 3 && down > 5) yield `${quote(labels[i])} covers ${quote(labels[j])}`;
      }
    }
  }
}

/** Points along a line, as rectangles of no size. */
function along(line) {
  const toScreen = line.getScreenCTM(), length = line.getTotalLength();
  const count = Math.min(length / 5, 200);
  return Array.from({ length: count }, (_, k) => {
    const { x, y } = line.getPointAtLength(k * length / count).matrixTransform(toScreen);
    return new DOMRect(x, y);
  });
}

/** Labels that touch a line or a marker, or leave their plot. */
function* covered() {
  for (const canvas of all(".canvas")) {
    const shown = (selector) =>
      all(selector, canvas).filter((each) => each.checkVisibility({ visibilityProperty: true }));
    const labels = shown(".annotation-text, .bartext, .marker span"), frame = edges(canvas);
    if (!labels.length) continue;
    const lines = shown(".js-line").filter((line) => parseFloat(line.style.strokeWidth));
    const marks = [...lines.flatMap(along), ...shown(".scatterlayer .point, .marker").map(edges)];
    for (const label of labels) {
      const { left, right, top, bottom } = edges(label);
      const touches = (o) =>
        o.right > left + 1 && o.left < right - 1 && o.bottom > top + 2 && o.top < bottom - 2;
      const others = labels.filter((other) => other !== label).map(edges);
      const outside = left < frame.left || right > frame.right || top < frame.top ||
        bottom > frame.bottom;
      if (outside || [...marks, ...others].some(touches)) yield `${quote(label)} is covered`;
    }
  }
}

const CHECKS = [sideways, noise, clipped, clippedChoices, clippedBubbles, overprinted, covered];

CHECKS.flatMap((check) => [...check()]); // the value of the script
