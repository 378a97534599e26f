// The case that is being edited, and all else that a reload must not lose.

const STORE = "notchwork";
const listeners = {};

export function blankCase() {
  return {
    folder: ".", // of the case's file, under the app's folder
    name: "",
    keys: null,
    source: null, // the text of that file, when it was last read or written
    saved: null, // the keys at that time, as JSON
    tab: "answer",
    job: null, // the name of the run that is awaited
    result: null, // of the last run with FEM
    study: { mode: "sweep", fem: false, marked: {}, until: "", minimise: "" },
    outcome: null, // of the last study
    fit: null,
  };
}

export const state = { session: null, screen: "start", units: "mm", ...blankCase() };

// What is fetched again after a reload: the server's facts, the form, and the answer without FEM.
export const live = { server: null, form: null, preview: null, previewed: null };

// The events are "case" (another is opened), "keys" (a value has changed), "shape" (fields come or
// go), "answer" (a result has come), "tab", "marks" (a study's keys) and "study" (its outcome).
export const on = (event, listener) => (listeners[event] ??= []).push(listener);

export function emit(...events) {
  remember();
  for (const event of events) for (const listener of listeners[event] ?? []) listener();
}

// Each tab has its own copy. A new tab starts from that of the tab which was used last.
export function remember() {
  for (const storage of [sessionStorage, localStorage]) storage.setItem(STORE, JSON.stringify(state));
}

export function recall(session) {
  const kept = JSON.parse(sessionStorage.getItem(STORE) ?? localStorage.getItem(STORE));
  const isOurs = kept?.session === session;
  Object.assign(state, isOurs ? kept : { session });
  return isOurs;
}

export const isUnsaved = () => Boolean(state.keys) && JSON.stringify(state.keys) !== state.saved;

// The arguments that most tasks take.
export const theCase = () => structuredClone({ folder: state.folder, keys: state.keys, units: state.units });

export const isPreviewed = () => live.previewed === JSON.stringify(theCase());

// Whether a result or a study belongs to other inputs than those which were last checked.
export const isStale = (outcome) => !outcome.fingerprint || outcome.fingerprint !== live.preview?.fingerprint;

// A path leads to a key through names and places from 0; a name counts places from 1.
export const nameOf = (path) => path.map((step) => (typeof step === "number" ? `[${step + 1}]` : `.${step}`)).join("").slice(1);
export const valueAt = (path) => path.reduce((holder, step) => holder?.[step], state.keys);

// Sets a key, or with `undefined` removes it.
export function setValue(path, value) {
  const holder = valueAt(path.slice(0, -1));
  if (value === undefined) delete holder[path.at(-1)];
  else holder[path.at(-1)] = value;
}
