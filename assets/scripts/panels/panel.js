// A region that the server fills: one request in flight, the latest link waiting.
import { link } from "../link/link.js";
import { notify } from "../notices.js";
import { h, React } from "../react.js";
import { frames } from "./frames.js";

const PAUSE = 350; // how long a held slider must rest before the other panels follow it
const Stale = React.createContext(false);
const failing = new Set();
let serial = 0;

function reportConnection(panel, lost) {
  failing[lost ? "add" : "delete"](panel);
  const text = "The server cannot be reached. Your scenario is safe, and the page keeps trying.";
  notify("connection", failing.size ? { text, kind: "alarm" } : null);
}

/** The controls that could mend a setting may be in the very panel that it stops. */
function Refusal({ message, options }) {
  const mendable = link.use((all) => options.some((key) => all.has(key)));
  const mend = h("button", { onClick: () => link.drop(options) }, "Use the usual settings");
  return h("div", { className: "refusal", role: "alert" }, message, mendable && mend);
}

export function Panel(
  {
    id,
    keys,
    options,
    classes,
    heavy,
    opening,
    pace,
    varies,
    frames: address,
    reply,
    children,
    setProps,
  },
) {
  const wanted = link.use((all) => (opening ? link.opening : link.part(all, keys)));
  const held = link.dragging.use();
  const varied = link.use((all) => varies && (all.get("vary") ?? varies));
  const dragging = Boolean(held);
  const framed = frames.use(Boolean);
  const parentIsStale = React.useContext(Stale);
  const loading = dash_component_api.useDashContext().useLoading();
  const [flight, setFlight] = React.useState(null);
  const [shown, setShown] = React.useState({});
  const [setback, setSetback] = React.useState(null); // why and until when we hold back
  const heldSince = React.useMemo(Date.now, [held]);
  const lastAsked = React.useRef(0);

  // The reply arrives together with the new children, so it counts from this very render.
  const answered = flight && reply?.serial === flight.serial;
  const current = answered && !reply.busy ? { query: flight.query, error: reply.error } : shown;
  const stale = current.query !== wanted;

  function holdBack(reason) {
    const tries = (setback?.tries ?? 0) + 1;
    const delay = Math.min(300 * tries, 2000) * (0.75 + Math.random() / 2);
    setSetback({ reason, tries, until: Date.now() + delay });
    setFlight(null);
  }

  React.useEffect(() => address && frames.offer(address, keys), [address, keys.join()]);
  React.useEffect(() => () => reportConnection(id.panel, false), []);

  React.useEffect(() => {
    if (!answered) return;
    reportConnection(id.panel, false);
    if (reply.busy) return holdBack("busy");
    setShown(current);
    setSetback(null);
    setFlight(null);
  }, [answered]);

  // A request has failed when Dash has stopped loading it and no reply came, or when it hangs.
  React.useEffect(() => {
    if (!flight || answered) return;
    flight.started ||= loading;
    const patience = flight.started && !loading ? 300 : heavy ? 35000 : 10000;
    const timer = setTimeout(() => {
      reportConnection(id.panel, true);
      setShown({}); // its reply may yet arrive, so we no longer know what is on show
      holdBack("lost");
    }, patience);
    return () => clearTimeout(timer);
  }, [flight, loading, answered]);

  // The frames stand in for their own panel, and for a diagram in which only the marker moves.
  const markerOnly = varied &&
    (held === varied || held === "horizon" || held?.startsWith("start."));
  const scrubbing = Boolean(dragging && framed && (address || markerOnly));
  const waitsForPause = dragging && !address && !pace;
  React.useEffect(() => {
    if (flight || parentIsStale || scrubbing) return;
    if (!stale) return reportConnection(id.panel, false);
    const ask = () => {
      const request = { query: wanted, serial: ++serial };
      lastAsked.current = Date.now();
      setFlight({ ...request });
      setProps({ request });
    };
    // After a release, the panel with the frames gets its request in first.
    const paced = dragging
      ? Math.max(lastAsked.current, heldSince) + (pace ?? 0)
      : address
      ? 0
      : heldSince + 60;
    const wait = Math.max(setback?.until ?? 0, paced, waitsForPause ? Date.now() + PAUSE : 0) -
      Date.now();
    if (wait <= 0) return ask();
    const timer = setTimeout(ask, wait);
    return () => clearTimeout(timer);
  }, [wanted, stale, flight, parentIsStale, dragging, scrubbing, setback]);

  const keepsUp = !setback && (address ? framed || dragging : pace && dragging);
  const status = stale && (setback?.reason === "busy" ? "Busy, retrying…" : heavy && "Computing…");
  const state = current.error ? "failed" : stale && !keepsUp ? "stale" : "";
  return h(
    "div",
    { className: `panel ${classes} ${state}`, "data-panel": id.panel, "aria-busy": stale },
    status && h("div", { className: "progress", role: "status" }, status),
    current.error && h(Refusal, { message: current.error, options }),
    h(Stale.Provider, { value: stale }, children),
  );
}

/** The frame that stands in for a panel's content until the exact answer is there. */
export function useFrame() {
  const stale = React.useContext(Stale);
  const frame = frames.use();
  return stale ? frame : null;
}

export function Live({ name, text, tone }) {
  const [words, mood] = useFrame()?.texts[name] ?? [text, tone];
  return h("span", { "data-tone": mood }, words);
}

const build = (node) =>
  Array.isArray(node) ? h(node[0], node[1], ...node.slice(2).map(build)) : node;

export const Markup = ({ tree }) => build(tree);
