import { React } from "./react.js";

/** A value that React components can follow. */
export function store(value) {
  const listeners = new Set();
  const subscribe = (listener) => {
    listeners.add(listener);
    return () => listeners.delete(listener);
  };
  return {
    subscribe,
    get: () => value,
    set(next) {
      if (next === value) return;
      value = next;
      [...listeners].forEach((listener) => listener());
    },
    use: (select = (all) => all) => React.useSyncExternalStore(subscribe, () => select(value)),
  };
}
