// The verdict, the tables, the sketch and the plots; without FEM they follow each change.
import { addressOf, downloadLinks, task } from "./api.js";
import { button, byId, coalesced, element, fill, paragraph, row } from "./dom.js";
import { focusKey } from "./form.js";
import { emit, isPreviewed, isStale, live, on, state, theCase } from "./state.js";

const PAUSE = 80; // ms after a keystroke, in which the next one is awaited
const SHORT_CELL = 24; // letters below which a cell does not wrap
const STATUSES = ["FAIL", "doubtful", "pass"];
const openSections = new Set(["Not checked", "Convergence"]);
const sketch = element("img", { id: "sketch", alt: "Sketch with the case's dimensions", hidden: true });
let sketched = null, plotted = null, timer = null;

export const staleNote = (what) => paragraph(`Stale: the inputs have changed since ${what}. Run it again.`, "stale");
// Dimensions that conflict share one message.
const distinct = (problems) => [...new Set(problems.map(({ text }) => text))];
const currentResult = () => (state.result && !isStale(state.result) ? state.result : null);

function grid({ header, rows, title, remark }) {
  const cell = (text) => element("td", { className: STATUSES.includes(text) ? `status-${text}` : text.length < SHORT_CELL ? "short" : "" }, text);
  const head = element("thead", {}, element("tr", {}, header.map((text) => element("th", {}, text))));
  const body = element("tbody", {}, rows.map((cells) => element("tr", {}, cells.map(cell))));
  return [title && element("h3", {}, title), element("div", { className: "grid" }, element("table", {}, head, body)), remark && paragraph(remark, "faint")];
}

const contentOf = ({ grids, lines }) => [grids.map(grid), lines.map((line) => paragraph(line))];
const section = (own) => [element("h2", {}, own.heading), contentOf(own)];
const list = (lines) => lines.length > 0 && element("ul", {}, lines.map((line) => element("li", {}, line)));

function folded(heading, ...content) {
  const ontoggle = (event) => (event.target.open ? openSections.add(heading) : openSections.delete(heading));
  return element("details", { open: openSections.has(heading), ontoggle }, element("summary", { id: `section-${heading}` }, heading), content);
}

function showVerdict(page) {
  const { problems } = live.preview, verdict = byId("verdict");
  verdict.className = page?.tone ?? "";
  if (!page) {
    const others = distinct(problems).length > 1 ? ` (and ${distinct(problems).length - 1} more)` : "";
    const going = problems[0].key && button("to-problem", "Go to it", () => focusKey(problems[0].key));
    return fill(verdict, element("strong", {}, "No answer yet: an input is missing or wrong."), `${problems[0].text}${others} `, going);
  }
  const result = currentResult();
  const basis = result ? (result.stored ? `Stored in ${result.stored}.` : "From the full run.") : live.form.hasFem ? "Without FEM." : "";
  const warnings = page.warnings.length ? ` Read the ${page.warnings.length > 1 ? `${page.warnings.length} warnings` : "warning"}.` : "";
  const stale = state.result && !result && element("span", { className: "stale" }, "The last full run is stale.");
  fill(verdict, element("strong", {}, page.verdict), `${basis}${warnings} `, stale);
}

function showAnswer() {
  byId("outputs").classList.toggle("waiting", !isPreviewed());
  if (!live.preview) return [byId("verdict"), byId("panel-answer")].forEach((box) => fill(box, paragraph("Calculating…")));
  const result = currentResult(), page = result?.pages[state.units] ?? live.preview.page;
  showVerdict(page);
  const files = state.result?.downloads && row(result ? "Download:" : "Of the stale run:", downloadLinks(state.result));
  const old = !result && state.result?.pages[state.units];
  const stale = old && folded("The stale run", staleNote("this run"), paragraph(old.verdict), old.leading.map(section), files);
  if (!page) return fill(byId("panel-answer"), list(distinct(live.preview.problems)), stale);
  const checks = page.leading.filter((own) => own.heading === "Checks");
  const values = page.leading.filter((own) => own.heading !== "Checks");
  const warnings = [...page.warnings, ...(result?.messages ?? [])];
  fill(
    byId("panel-answer"),
    checks.map(section),
    list(page.findings),
    warnings.length > 0 && [element("h2", {}, "Warnings"), list(warnings)],
    element("div", { className: "beside" }, sketch, element("div", {}, values.map(section))),
    result && files,
    page.sections.map((own) => folded(own.heading, contentOf(own))),
    stale,
  );
}

async function drawSketch(asked) {
  const subject = JSON.stringify([live.preview.fingerprint, asked.units]);
  if (subject === sketched) return;
  sketched = null;
  sketch.className = "outdated";
  const source = live.preview.charts.includes("sketch") && (await task("chart", { ...asked, name: "sketch" }));
  if (!live.preview) return; // another case has been opened
  sketched = subject;
  Object.assign(sketch, { hidden: !source, className: "" });
  if (source) sketch.src = source;
}

export const preview = coalesced(async () => {
  if (!state.keys || !live.form) return;
  const asked = theCase();
  const answer = await task("preview", asked).catch((error) => ({ problems: [{ key: "", text: error.message }] }));
  if (JSON.stringify(asked) !== JSON.stringify(theCase())) return;
  Object.assign(live, { preview: answer, previewed: JSON.stringify(asked) });
  emit("answer");
  if (answer.page) await drawSketch(asked);
});

const showPlots = coalesced(async () => {
  if (state.tab !== "plots" || !isPreviewed()) return;
  const result = currentResult(), asked = theCase();
  const subject = JSON.stringify([live.preview.fingerprint, result?.folder, asked.units]);
  if (subject === plotted) return;
  plotted = subject;
  const plots = element("div", { className: "plots" });
  const add = (src, alt) => plots.append(element("img", { src, alt }));
  if (result?.plots) {
    for (const name of result.plots) add(addressOf(result.folder, name), name);
    return fill(byId("panel-plots"), plots);
  }
  const names = live.preview.charts ?? [];
  fill(byId("panel-plots"), paragraph(names.length ? "From the equations alone." : "There are no plots yet.", "faint"), plots);
  for (const name of names) if (isPreviewed()) add(await task("chart", { ...asked, name }), name);
  if (plots.children.length < names.length) plotted = null;
});

on("keys", () => {
  byId("outputs").classList.add("waiting");
  clearTimeout(timer);
  timer = setTimeout(preview, PAUSE);
});
on("case", () => {
  sketched = plotted = null;
  sketch.hidden = true;
  byId("verdict").className = "";
  fill(byId("panel-plots"));
});
on("answer", showAnswer);
on("answer", showPlots);
on("tab", showPlots);
