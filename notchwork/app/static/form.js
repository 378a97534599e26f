// The form of a case, built from the fields that the server derives from its kind's schema.
import { chooseFile, upload } from "./api.js";
import { button, byId, choice, element, fill, guarded, paragraph } from "./dom.js";
import { emit, live, nameOf, on, setValue, state, valueAt } from "./state.js";
import { isTable, single, textOf, valueOf } from "./values.js";

const AXES = ["x", "y", "z"];
const folds = new Map(); // whether each is open, by its id
let shown = new Map(); // the box of each key, by its name

const idOf = (path) => `key-${nameOf(path)}`;
const caption = (field) => [field.label, " ", element("code", {}, field.name)];

function change(path, value, ...events) {
  setValue(path, value);
  emit(...events, "keys");
}

// Registers the `box` of a key, and gives it the lines for its rule and its error.
function withMessages(box, path) {
  box.append(element("div", { className: "remark", id: `remark-${nameOf(path)}` }));
  box.append(element("div", { className: "problem", id: `problem-${nameOf(path)}` }));
  shown.set(nameOf(path), box);
  return box;
}

function hintOf(field) {
  if (field.default || field.rule) return field.default || "assumed";
  return field.sample === null ? field.unit : `e.g. ${textOf(field.sample)}`;
}

function textInput(field, path) {
  const input = element("input", { id: idOf(path), value: textOf(valueAt(path)), placeholder: hintOf(field), spellcheck: false, autocomplete: "off" });
  input.dataset.hint = input.placeholder;
  input.oninput = () => change(path, valueOf(field, input.value));
  if (field.file) {
    input.setAttribute("list", "file-names");
    const use = guarded(async (file) => {
      if (await upload(file, state.folder)) change(path, field.widget === "list" ? [valueAt(path) ?? [], file.name].flat() : file.name, "shape");
    });
    return [input, button(`choose-${nameOf(path)}`, "Choose…", () => chooseFile(use))];
  }
  if (!field.choices.length) return [input];
  input.setAttribute("list", `choices-${nameOf(path)}`);
  return [input, element("datalist", { id: `choices-${nameOf(path)}` }, field.choices.map((value) => element("option", { value })))];
}

function choiceInput(field, path) {
  const value = valueAt(path);
  const options = [...new Set([...field.choices, ...(value === undefined ? [] : [value])])];
  const words = (option) => (typeof option === "boolean" ? (option ? "yes" : "no") : textOf(option));
  const hint = field.default ? `(${field.default})` : "";
  const pairs = [[-1, hint], ...options.map((option, place) => [place, words(option)])];
  const select = choice(idOf(path), pairs, options.indexOf(value), () => change(path, options[select.value]));
  select.dataset.hint = hint;
  return [select];
}

// Three components, of which an empty one is zero.
function vectorInput(field, path) {
  const zero = `0 ${field.unit}`.trim();
  const inputs = AXES.map((axis, place) => element("input", {
    id: idOf(path) + (place ? `-${axis}` : ""),
    value: textOf(valueAt(path)?.[place]),
    placeholder: zero,
    autocomplete: "off",
    "aria-label": `${field.label}: ${axis}`,
    oninput() {
      const texts = inputs.map((input) => input.value.trim());
      change(path, texts.some(Boolean) ? texts.map((text) => single(field, text || zero)) : undefined);
    },
  }));
  return inputs.flatMap((input, place) => [element("code", {}, AXES[place]), input]);
}

// The box that marks a key for a study.
function mark(field, path) {
  if (field.file || !(field.widget === "choice" || field.widget === "text") || nameOf(path) === "title") return null;
  const { marked } = state.study, name = nameOf(path);
  const onchange = (event) => {
    const now = textOf(valueAt(path)) || live.preview?.assumed?.[name]?.text || field.default;
    if (event.target.checked) marked[name] = { field, from: now, to: "", steps: "5", listed: field.choices.join(", ") || now };
    else delete marked[name];
    emit("marks");
  };
  return element("input", { type: "checkbox", id: `mark-${name}`, className: "mark", checked: name in marked, onchange, "aria-label": `Vary ${name}` });
}

function simple(field, path) {
  const value = valueAt(path);
  const isVector = field.widget === "vector" && (value === undefined || (Array.isArray(value) && value.length === 3));
  const controls = (isVector ? vectorInput : field.widget === "choice" ? choiceInput : textInput)(field, path);
  for (const control of controls.filter((own) => own.matches("input, select"))) {
    control.setAttribute("aria-describedby", `remark-${nameOf(path)} problem-${nameOf(path)}`);
  }
  const isWide = field.file || !(field.widget === "text" || field.widget === "choice");
  const label = element("label", { htmlFor: idOf(path) }, caption(field));
  const box = element("div", { className: isWide ? "field wide" : "field" }, label, element("div", { className: "controls" }, mark(field, path), controls));
  return withMessages(box, path);
}

function entry(field, path, remove) {
  const name = nameOf(path);
  const removing = button(`remove-${name}`, "Remove", () => {
    remove();
    // Entries move up, so a study's marks within this key would come to mean others.
    const outer = nameOf(typeof path.at(-1) === "number" ? path.slice(0, -1) : path);
    for (const marked of Object.keys(state.study.marked)) {
      if (marked.startsWith(`${outer}.`) || marked.startsWith(`${outer}[`)) delete state.study.marked[marked];
    }
    emit("shape", "marks", "keys");
    byId(`add-${outer}`)?.focus();
  });
  removing.setAttribute("aria-label", `Remove ${name}`);
  const box = withMessages(element("fieldset", {}, element("legend", {}, `${name} `, removing)), path);
  box.append(...table(field.fields, path));
  return box;
}

// A key that holds a table, or a list of tables.
function group(field, path) {
  const value = valueAt(path), isList = field.widget === "tables";
  const box = withMessages(element("div", { className: "group" }, element("div", { className: "label" }, caption(field))), path);
  const adding = button(`add-${nameOf(path)}`, `Add ${isList ? "to " : ""}${field.name}`, () => {
    const added = isList ? [...path, value?.length ?? 0] : path;
    folds.set(`fold-more-${nameOf(added)}`, !field.fields.some((inner) => inner.common));
    change(path, isList ? [...(value ?? []), {}] : {}, "shape");
    shown.get(nameOf(added)).querySelector("input:not(.mark), select")?.focus();
  });
  if (!isList) {
    box.append(value ? entry(field, path, () => setValue(path, undefined)) : adding);
    shown.set(nameOf(path), box);
    if (value) box.querySelectorAll(":scope > .remark, :scope > .problem").forEach((twin) => twin.remove());
    return box;
  }
  const remove = (place) => () => setValue(path, value.length > 1 ? value.filter((_, other) => other !== place) : undefined);
  box.append(...(value ?? []).map((_, place) => entry(field, [...path, place], remove(place))), adding);
  return box;
}

function boxOf(field, path) {
  const value = valueAt(path);
  const fits = field.widget === "table" ? isTable(value) : Array.isArray(value) && value.every(isTable);
  return field.fields && (value === undefined || fits) ? group(field, path) : simple(field, path);
}

function fold(id, title, boxes, isOpen) {
  if (boxes.length < 2) return boxes; // a fold would take as much room
  const summary = element("summary", { id }, `${title} (${boxes.length})`);
  return [element("details", { open: folds.get(id) ?? isOpen, ontoggle: (event) => folds.set(id, event.target.open) }, summary, boxes)];
}

// The keys that are given or usual, then the assumed ones, and the rest folded away.
function table(fields, path) {
  const held = valueAt(path);
  const known = new Set([...fields.map((field) => field.name), ...(path.length ? [] : ["kind"])]);
  const unknown = Object.keys(held).filter((name) => !known.has(name)).map((name) => (
    { name, label: "Not a known key; empty it to remove it", widget: "list", sample: null, choices: [], default: "", unit: "" }
  ));
  const isNew = !Object.keys(held).length || !path.length;
  const isFirst = (field) => field.name in held || field.required || (field.common && isNew);
  const boxes = (wanted) => [...unknown, ...fields].filter(wanted).map((field) => boxOf(field, [...path, field.name]));
  return [
    ...boxes(isFirst),
    ...fold(`fold-assumed-${nameOf(path)}`, "Assumed unless you give them", boxes((field) => !isFirst(field) && field.rule), !path.length),
    ...fold(`fold-more-${nameOf(path)}`, "More keys", boxes((field) => !isFirst(field) && !field.rule), false),
  ];
}

// The name of the nearest key that has a box: the key itself, or one that holds it.
function nearestShown(name) {
  while (name && !shown.has(name)) name = name.replace(/(^|[.[])[^.[]*$/, "");
  return name;
}

export function focusKey(name) {
  shown.get(nearestShown(name))?.querySelector("input:not(.mark), select, button")?.focus();
}

function showMessages() {
  const { problems = [], assumed } = live.preview ?? {};
  for (const [name, box] of shown) {
    const texts = problems.filter(({ key }) => nearestShown(key) === name).map(({ text }) => text);
    byId(`problem-${name}`).textContent = texts.join("\n");
    for (let outer = box; texts.length && outer; outer = outer.parentElement) if (outer.matches("details")) outer.open = true;
    if (!box.matches(".field")) continue;
    const controls = box.querySelectorAll("input:not(.mark), select");
    for (const control of controls) control.setAttribute("aria-invalid", texts.length > 0);
    if (!assumed) continue; // the last assumptions stay while the case is incomplete, so that no field jumps
    const own = assumed[name], [control] = controls;
    box.classList.toggle("assumed", Boolean(own));
    byId(`remark-${name}`).textContent = own ? `Assumed: ${own.rule}` : "";
    if (control.matches("select")) control.options[0].textContent = own ? `(${own.text})` : control.dataset.hint;
    else if (controls.length === 1) control.placeholder = own?.text ?? control.dataset.hint;
  }
}

on("shape", () => {
  shown = new Map();
  fill(byId("form"), paragraph(`${live.form.summary}.`, "faint"), table(live.form.fields, []));
  showMessages();
});
on("answer", showMessages);
