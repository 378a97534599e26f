// Opens and saves cases, and moves between the screens and the tabs.
import { preview } from "./answer.js";
import { chooseFile, get, task, upload, withoutLoss } from "./api.js";
import { agrees, button, byId, element, fill, guarded, notify } from "./dom.js";
import "./field.js";
import { cancel, start, watch } from "./jobs.js";
import { hasPart } from "./part.js";
import { isPart, showStart } from "./start.js";
import { blankCase, emit, isUnsaved, live, on, recall, remember, state, theCase } from "./state.js";
import "./study.js";

const TABS = { part: "Part", answer: "Answer", plots: "Plots", field: "3D field", study: "Study" };

function showHeading() {
  const isEditing = state.screen === "editor";
  const title = isEditing ? [state.keys.kind, state.keys.title].filter(Boolean).join(": ") : "";
  byId("heading").textContent = title + (isEditing && isUnsaved() ? " (not saved)" : "");
  document.title = title ? `${title} – Notchwork` : "Notchwork";
}

function showTab(name) {
  state.tab = name;
  for (const own of Object.keys(TABS)) {
    byId(`panel-${own}`).hidden = own !== name;
    byId(`tab-${own}`)?.setAttribute("aria-selected", own === name);
    byId(`tab-${own}`)?.setAttribute("tabindex", own === name ? 0 : -1);
  }
  byId("form").classList.toggle("studying", name === "study");
  emit("tab");
}

function buildTabs() {
  const names = Object.keys(TABS).filter((name) => ({ part: hasPart(), field: live.form.hasFem })[name] ?? true);
  const tab = (name) => Object.assign(button(`tab-${name}`, TABS[name], () => showTab(name)), { role: "tab" });
  fill(byId("tabs"), names.map(tab));
  byId("tabs").onkeydown = (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step) return;
    showTab(names.at((names.indexOf(state.tab) + step) % names.length));
    byId(`tab-${state.tab}`).focus();
  };
}

async function showScreen(screen) {
  state.screen = screen;
  remember();
  byId("start").hidden = screen !== "start";
  byId("editor").hidden = byId("actions").hidden = screen !== "editor";
  byId("resuming").hidden = !state.keys;
  byId("resume").textContent = `Back to ${state.name}`;
  showHeading();
  if (screen === "start") await showStart(openKind, openFile);
}

// Shows the case in `state`, whose `form` the server has given.
function showCase(form) {
  Object.assign(live, { form, preview: null, previewed: null });
  byId("name").value = state.name;
  byId("units").value = state.units;
  byId("run").textContent = form.hasFem ? "Run FEM" : "Run in full";
  const prefix = state.folder === "." ? "" : `${state.folder}/`;
  const nearby = live.server.files.filter((name) => name.startsWith(prefix) && !name.endsWith(".toml"));
  fill(byId("file-names"), nearby.map((name) => element("option", { value: name.slice(prefix.length) })));
  buildTabs();
  emit("case", "shape", "marks", "study", "answer");
  showTab(state.tab);
  preview();
}

async function mayLeave() {
  if (!isUnsaved() && !state.job) return true;
  const loss = isUnsaved() ? `${state.name} has changes that are not saved.` : "A run is still going.";
  return agrees(`${loss} Open the other case all the same?`, "Open the other", "Stay");
}

async function begin({ warnings = [], ...opened }, form) {
  if (state.job) await cancel();
  Object.assign(state, blankCase(), opened, { saved: JSON.stringify(opened.keys) });
  live.form = form;
  if (hasPart() && !state.result) state.tab = "part";
  notify(warnings.join("\n"));
  showCase(form);
  await showScreen("editor");
  byId("inputs").scrollTop = 0;
  byId("form").querySelector("input:not(.mark), select").focus();
}

async function openKind(kind) {
  if (!(await mayLeave())) return;
  const form = await task("form", { kind });
  await begin({ name: `${kind}.toml`, keys: structuredClone(form.example) }, form);
}

async function openFile(name) {
  const opened = await task("open", { name });
  if (await mayLeave()) await begin(opened, await task("form", { kind: opened.keys.kind }));
}

// A case, a result or a part is opened. Other files, such as test records, are only copied.
const receive = guarded(async (file) => {
  const opens = isPart(file.name) || /\.(toml|json)$/i.test(file.name);
  const name = await upload(file, opens ? "." : state.folder);
  if (name && opens) await openFile(name);
  else if (name) notify(`${name} is now in the folder, and a case can name it.`);
});

async function save() {
  const { folder, keys } = theCase(), name = /\.toml$/i.test(state.name) ? state.name : `${state.name}.toml`;
  const source = await withoutLoss((replace) => task("save", { folder, keys, source: state.source, name, replace }));
  if (source === null) return;
  Object.assign(state, { name, source, saved: JSON.stringify(keys) });
  byId("name").value = name;
  remember();
  showHeading();
  notify(`Saved. On the command line: notchwork run ${folder === "." ? "" : `${folder}/`}${name}`);
}

async function download() {
  const text = await task("text", { keys: state.keys, source: state.source });
  const href = URL.createObjectURL(new Blob([text], { type: "application/toml" }));
  element("a", { href, download: state.name }).click();
}

function listen() {
  const actions = {
    home: () => showScreen("start"),
    resume: () => showScreen("editor"),
    choose: () => chooseFile(receive),
    skip: () => byId(`tab-${state.tab}`).focus(),
    run: () => start("run", theCase()),
    save,
    download,
  };
  for (const [id, action] of Object.entries(actions)) byId(id).onclick = guarded(action);
  byId("name").oninput = (event) => {
    state.name = event.target.value.trim();
    remember();
  };
  byId("units").onchange = (event) => {
    state.units = event.target.value;
    emit("keys");
  };
  document.onkeydown = (event) => {
    const id = (event.ctrlKey || event.metaKey) && state.screen === "editor" && { s: "save", Enter: "run" }[event.key];
    if (!id) return;
    event.preventDefault();
    byId(id).click();
  };
  document.ondragover = (event) => {
    if (event.dataTransfer.types.includes("Files")) event.preventDefault();
  };
  document.ondrop = (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    receive(event.dataTransfer.files[0]);
  };
  window.onfocus = preview; // a file of the case may have been changed meanwhile
  on("keys", showHeading);
}

guarded(async () => {
  listen();
  live.server = await get("session");
  const isReload = recall(live.server.session);
  if (state.keys) showCase(await task("form", { kind: state.keys.kind }));
  watch();
  if (!isReload && live.server.first) await guarded(openFile)(live.server.first);
  await showScreen(state.screen);
})();
