// Converts between a plot's values and its pixels.

export const clamp = (value, [low, high]) => Math.min(Math.max(value, low), high);

export function interpolate(value, from, to) {
  const k = clamp(from.findLastIndex((sample) => sample <= value), [0, from.length - 2]);
  return to[k] + ((value - from[k]) / (from[k + 1] - from[k])) * (to[k + 1] - to[k]);
}
