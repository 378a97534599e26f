// Starts, watches and cancels the one long run that the server may have.
import { get, post } from "./api.js";
import { byId, coalesced, element, fill, guarded, notify } from "./dom.js";
import { emit, state } from "./state.js";

const POLL = 400; // ms
const PLACES = { run: "result", sweep: "outcome", size: "outcome", calibrate: "fit" };

function show(job) {
  if (!job && byId("job").contains(document.activeElement)) byId("run").focus();
  byId("job").hidden = !job;
  byId("run").setAttribute("aria-disabled", Boolean(job));
  if (!job) return;
  byId("elapsed").textContent = `${job.seconds} s`;
  const steps = byId("steps"), lines = ["starting", ...job.steps];
  if (steps.textContent === lines.join("")) return;
  fill(steps, lines.map((text) => element("li", {}, text)));
  steps.scrollTop = steps.scrollHeight;
}

function finish(job) {
  state.job = null;
  if (job.answer) state[PLACES[job.task]] = job.answer;
  if (job.answer && PLACES[job.task] === "outcome") state.fit = null;
  if (job.error) notify(job.error, true);
  if (job.cancelled) notify("The run was cancelled.");
  emit("answer", "study");
}

// Follows the server's run to its end. One that another tab started is shown, but not taken.
export const watch = coalesced(async () => {
  let hasEarly = false;
  try {
    for (let job = await get("job"); job; job = await get("job")) {
      const isOurs = job.name === state.job;
      if (isOurs && job.early && !hasEarly) {
        [hasEarly, state.result] = [true, job.early];
        emit("answer");
      }
      if (!job.running) return isOurs && finish(job);
      show(job);
      await new Promise((resolve) => setTimeout(resolve, POLL));
    }
  } finally {
    show(null);
  }
});

export async function start(task, content) {
  notify("");
  const job = await post(`jobs/${task}`, content);
  state.job = job.name;
  emit();
  show(job);
  watch();
}

export const cancel = () => post("cancel");
byId("cancel").onclick = guarded(cancel);
