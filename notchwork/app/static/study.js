// The tab for studies: sweep or size the marked keys, and fit an equation to a sweep's table.
import { staleNote } from "./answer.js";
import { addressOf, downloadLinks } from "./api.js";
import { button, byId, choice, element, fill, labelled, paragraph, row } from "./dom.js";
import { start } from "./jobs.js";
import { emit, isStale, live, on, remember, setValue, state, theCase } from "./state.js";
import { several, single } from "./values.js";

const MODES = [["sweep", "Sweep: run every combination"], ["size", "Size: find the values that pass"]];
const pathOf = (name) => name.match(/\[\d+\]|[^.[]+/g).map((step) => (step[0] === "[" ? Number(step.slice(1, -1)) - 1 : step));

// An input for the text `name` of `holder`.
function bound(id, holder, name, size, placeholder = "") {
  const oninput = (event) => {
    holder[name] = event.target.value;
    remember();
  };
  return element("input", { id, size, placeholder, value: holder[name], oninput, autocomplete: "off" });
}

function rangeRow([name, own]) {
  const input = (text, part, size) => labelled(text, bound(`${part}-${name}`, own, part, size));
  const range = [input("from", "from", 9), input("to", "to", 9), state.study.mode === "sweep" && input("steps", "steps", 3)];
  return row(element("strong", {}, name), own.field.quantity ? range : input("values", "listed", 40));
}

function run() {
  const { mode, fem, marked, until, minimise } = state.study;
  for (const [name, { field, from, to }] of Object.entries(marked)) {
    if (field.quantity && !(from.trim() && to.trim())) throw new Error(`${name} has no range yet; fill in both "from" and "to"`);
  }
  const valuesOf = ({ field, from, to, steps, listed }) => {
    if (!field.quantity) return several(field, listed);
    return mode === "size" ? `${from}..${to}` : { from: single(field, from), to: single(field, to), steps: single(field, steps) };
  };
  const vary = Object.fromEntries(Object.entries(marked).map(([name, own]) => [name, valuesOf(own)]));
  return start(mode, { ...theCase(), vary, fem, ...(mode === "size" && { until: until.trim(), minimise: minimise.trim() }) });
}

function showPlan() {
  const { study } = state, marked = Object.entries(study.marked);
  const mode = choice("study-mode", MODES, study.mode, () => {
    study.mode = mode.value;
    emit("marks");
  });
  const fem = element("input", { id: "study-fem", type: "checkbox", checked: study.fem });
  fem.onchange = () => {
    study.fem = fem.checked;
    remember();
  };
  const goals = row(
    labelled("Target, in place of the verdict", bound("until", study, "until", 18, "e.g. kt_tension<=2.2")),
    labelled("Key or result to make least", bound("minimise", study, "minimise", 14, "optional")),
  );
  fill(
    byId("plan"),
    marked.length ? marked.map(rangeRow) : paragraph("Tick the keys to vary in the form on the left."),
    study.mode === "size" && goals,
    row(labelled("Study", mode), element("label", {}, fem, live.form.hasFem ? " With FEM" : " In full"), button("run-study", "Run the study", run, "primary")),
  );
}

function report(outcome, id, title) {
  return [row("Download:", downloadLinks(outcome)), element("iframe", { id, title, src: addressOf(outcome.folder, outcome.report), sandbox: "" })];
}

function calibrating(outcome) {
  const { table, columns, varied, equations } = outcome;
  const results = columns.filter((name) => !varied.includes(name));
  if (!results.length) return paragraph("No result changes in this sweep, so there is nothing to fit.");
  const pairs = (names) => names.map((name) => [name, name]);
  const keep = (event) => {
    outcome[event.target.id] = event.target.value;
    remember();
  };
  const target = choice("target", pairs(results), outcome.target ?? results[0], keep);
  const equation = choice("equation", [["", "a power law in the varied keys"], ...pairs(equations)], outcome.equation ?? "", keep);
  const inputs = () => (equation.value ? [] : varied.filter((name) => columns.includes(name)));
  const fit = () => start("calibrate", { folder: state.folder, table, target: target.value, inputs: inputs(), equation: equation.value });
  return row(labelled("Fit", target), labelled("by", equation), button("calibrate", "Calibrate", fit));
}

function takeSized() {
  for (const [name, value] of Object.entries(state.outcome.sized)) setValue(pathOf(name), value);
  emit("shape", "keys");
}

function takeCalibration() {
  state.keys.calibration = [...new Set([state.keys.calibration ?? [], state.fit.calibration].flat())];
  emit("shape", "keys");
}

function showOutcome() {
  const { outcome, fit } = state;
  const sized = outcome?.sized && Object.entries(outcome.sized).map(([name, value]) => `${name} = ${value}`).join(", ");
  fill(
    byId("outcome"),
    sized && row(element("strong", {}, sized), button("take-sized", "Put into the case", takeSized)),
    outcome?.table && calibrating(outcome),
    fit?.calibration && row(button("take-calibration", "Use this calibration in the case", takeCalibration)),
    fit && report(fit, "fit-report", "Report of the calibration"),
    outcome && report(outcome, "study-report", "Report of the study"),
  );
}

fill(byId("panel-study"), ["plan", "study-stale", "outcome"].map((id) => element("div", { id })));
on("marks", showPlan);
on("study", showOutcome);
on("answer", () => {
  const { outcome } = state;
  const isOld = outcome && live.preview && isStale(outcome) && isStale({ fingerprint: outcome.sizedFingerprint });
  fill(byId("study-stale"), isOld && staleNote("this study"));
});
