// The one rule that places labels: as near to what they name as they can be without covering
// anything. All is in pixels. A box is its middle `x`, `y` with its `width` and `height`.
import { clamp } from "./axes.js";

const GAPS = [2, 5, 9, 14, 20, 27, 35, 44, 55, 68, 84, 104, 130, 165, 210];
const TURNS = Array.from({ length: 16 }, (_, k) => (k * Math.PI) / 8);
const LEADER_FROM = 0.7; // the gap, in heights of a label, from which a line joins it to its anchor

// What each fault is worth, in pixels of distance from the anchor.
const COVERS_BOX = 5000;
const COVERS_LINE = 300;
const LEADER_CROSSES_BOX = 120;
const MOVES = 20;

const apart = (a, b) => [
  Math.abs(a.x - b.x) - (a.width + b.width) / 2,
  Math.abs(a.y - b.y) - (a.height + b.height) / 2,
];

export const overlap = (a, b) =>
  Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < (a.height + b.height) / 2;

const gapBetween = (a, b) => Math.hypot(...apart(a, b).map((gap) => Math.max(gap, 0)));

/** A straight line as a row of small boxes, which leaves out its first point. */
export function dotted(from, to, thickness) {
  const count = Math.ceil(Math.hypot(to.x - from.x, to.y - from.y) / 4);
  return Array.from({ length: count }, (_, k) => ({
    x: from.x + ((k + 1) / count) * (to.x - from.x),
    y: from.y + ((k + 1) / count) * (to.y - from.y),
    width: thickness,
    height: thickness,
  }));
}

/** The middle of the side of `box` that faces `anchor`, and which way that is from the middle. */
export function sideFacing(box, anchor) {
  const across = Math.abs(anchor.x - box.x) >= box.width / 2 ? Math.sign(anchor.x - box.x) : 0;
  const down = across ? 0 : Math.sign(anchor.y - box.y);
  return { x: box.x + (across * box.width) / 2, y: box.y + (down * box.height) / 2, across, down };
}

const leaderOf = (box) => (box.leader ? dotted(sideFacing(box, box.anchor), box.anchor, 2) : []);

/** The places that a label could take, the most wanted first. */
function candidates({ width, height, anchors, bounds, centred }, before) {
  const within = (at, middle, room) => clamp(at, [middle - room / 2, middle + room / 2]);
  const candidate = (index, dx, dy, bonus = 0) => {
    const anchor = anchors[index];
    const x = within(anchor.x + dx, bounds.x, bounds.width - width);
    const y = within(anchor.y + dy, bounds.y, bounds.height - height);
    const box = { x, y, width, height, anchor, index };
    const gap = gapBetween(box, anchor);
    // Of two places that are as near, one squarely beside the anchor wins, and one below it loses.
    const askew = Math.hypot(x - anchor.x, y - anchor.y) / 10 + (y > anchor.y + 1 ? 3 : 0);
    const leader = gap >= LEADER_FROM * height;
    return Object.assign(box, { leader, cost: gap + askew + index - bonus });
  };
  const found = centred ? [candidate(0, 0, 0)] : [];
  anchors.forEach((anchor, index) => {
    for (const turn of TURNS) {
      const [across, down] = [Math.cos(turn), Math.sin(turn)];
      const dx = (clamp(1.5 * across, [-1, 1]) * (width + anchor.width)) / 2;
      const dy = (clamp(1.5 * down, [-1, 1]) * (height + anchor.height)) / 2;
      for (const gap of GAPS) found.push(candidate(index, dx + gap * across, dy + gap * down));
    }
  });
  if (before && anchors[before.index]) {
    const { index, x, y, anchor } = before;
    found.push(candidate(index, x - anchor.x, y - anchor.y, MOVES));
  }
  return found.sort((a, b) => a.cost - b.cost);
}

/**
 * The best box for one label, with its `anchor`, whether it needs a `leader` line, and whether it
 * is `crowded`: on a line for want of any free place.
 *
 * A label has a `width` and `height`, the `bounds` to stay in, and `anchors`: the boxes that it
 * may point to, best first. If `centred`, it may lie on its anchor. `lines` and `boxes` are what
 * it must not cover, and `before` is its last place, which it leaves only for a much better one.
 */
export function place(label, { lines, boxes }, before) {
  let best = { cost: Infinity };
  for (const box of candidates(label, before)) {
    if (box.cost >= best.cost) break;
    box.cost += COVERS_BOX * boxes.filter((other) => overlap(box, other)).length;
    if (box.cost >= best.cost) continue;
    box.crowded = lines.some((dot) => overlap(box, dot));
    const leader = leaderOf(box);
    const crossed = boxes.some((other) =>
      !overlap(other, box.anchor) && leader.some((dot) => overlap(other, dot))
    );
    box.cost += COVERS_LINE * box.crowded + LEADER_CROSSES_BOX * crossed;
    if (box.cost < best.cost) best = box;
  }
  return best;
}

/** The obstacles, with labels that have been placed and their leaders among them. */
export const withPlaced = ({ lines, boxes }, placed) => ({
  lines: lines.concat(placed.flatMap(leaderOf)),
  boxes: boxes.concat(placed),
});

/** A box for each label by its `key`. Earlier labels choose first. */
export function placeAll(labels, obstacles, before = new Map()) {
  const places = new Map();
  for (const label of labels) {
    const box = place(label, obstacles, before.get(label.key));
    places.set(label.key, box);
    obstacles = withPlaced(obstacles, [box]);
  }
  return places;
}
