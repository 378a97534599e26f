// The tab on which the faces of a user's own part are chosen, and then held, loaded or watched.
import { task } from "./api.js";
import { button, byId, choice, coalesced, element, fill, notify, paragraph, row } from "./dom.js";
import { emit, live, on, state, theCase } from "./state.js";
import { PartViewer, viewFigure } from "./viewers.js";

// Each sort of load: its key, its words, and a size to start from.
const LOADS = [["force", "Force", "1 kN"], ["bearing", "Pin in a hole", "1 kN"], ["pressure", "Pressure", "1 MPa"], ["moment", "Moment", "10 N*m"]];
const DIRECTIONS = ["+x", "-x", "+y", "-y", "+z", "-z"];
const ROLES = { supports: "held", loads: "loaded", watch: "watched" };
let opened = null, stamp = null, viewer = null, features = [], marks = [];
const chosen = new Set(); // places in `features`

export const hasPart = () => ["file", ...Object.keys(ROLES)].every((name) => live.form.fields.some((field) => field.name === name));
const chosenFaces = () => [...chosen].flatMap((place) => features[place].faces).sort((a, b) => a - b);

function paint() {
  viewer.paint(marks, chosenFaces());
  features.forEach(({ faces }, place) => {
    byId(`face-${faces[0]}`).checked = chosen.has(place);
    const roles = new Set(marks.filter((mark) => mark.faces.some((face) => faces.includes(face))).map((mark) => mark.role));
    fill(byId(`roles-${faces[0]}`), [...roles].map((role) => [" ", element("span", { className: role }, ROLES[role])]));
  });
}

function toggle(face) {
  const place = features.findIndex(({ faces }) => faces.includes(face));
  if (!chosen.delete(place)) chosen.add(place);
  paint();
  byId(`face-${features[place].faces[0]}`).parentElement.scrollIntoView({ block: "nearest" });
}

// Adds an entry for the chosen faces to the list `role`; `more(faces)` gives its other keys.
function add(role, more) {
  const faces = chosenFaces();
  if (!faces.length) throw new Error("No face is chosen. Click one on the part, or tick it in the list.");
  state.keys[role] = [state.keys[role] ?? [], { faces, ...more(faces) }].flat();
  chosen.clear();
  notify("");
  paint();
  emit("shape", "keys");
}

function load() {
  const sort = byId("load-sort").value, size = byId("load-size").value.trim();
  if (sort === "pressure") return { pressure: size };
  const [sign, axis] = byId("load-direction").value;
  const isNegative = (sign === "-") !== /^[-−]/.test(size);
  const signed = (isNegative ? "-" : "") + size.replace(/^[-−+]\s*/, "");
  return { [sort]: ["x", "y", "z"].map((own) => (own === axis ? signed : sort === "moment" ? "0 N*m" : "0 N")) };
}

function toolbar() {
  const size = element("input", { id: "load-size", size: 8, value: LOADS[0][2], "aria-label": "Size of the load" });
  const direction = choice("load-direction", DIRECTIONS.map((own) => [own, own]), "+x");
  const sort = choice("load-sort", LOADS, "force", () => {
    const start = LOADS.find(([key]) => key === sort.value)[2];
    if (start !== size.dataset.start) size.value = size.dataset.start = start;
    direction.disabled = sort.value === "pressure";
  });
  size.dataset.start = size.value;
  sort.setAttribute("aria-label", "Sort of load");
  direction.setAttribute("aria-label", "Direction of the load");
  return row(
    "Chosen faces:",
    button("hold", "Hold", () => add("supports", () => ({ hold: "xyz" })), "supports"),
    button("watch", "Watch", () => add("watch", (faces) => ({ name: `face_${faces[0]}` })), "watch"),
    sort, size, direction,
    button("load", "Load", () => add("loads", load), "loads"),
  );
}

async function open(asked) {
  viewer = null;
  marks = [];
  chosen.clear();
  fill(byId("panel-part"), paragraph("Reading the part…"));
  const part = await task("part", asked).catch((error) => fill(byId("panel-part"), paragraph(error.message, "problem")));
  if (!part) return (opened = null);
  ({ features, stamp } = part);
  const figure = viewFigure("part-view", "The part, with numbered faces", "Click faces to choose them.");
  const boxes = features.map(({ faces: [first], text }) => element("label", {},
    element("input", { type: "checkbox", id: `face-${first}`, onchange: () => toggle(first) }),
    element("span", {}, text, element("span", { id: `roles-${first}` })),
  ));
  const list = element("div", { id: "faces", role: "group", "aria-label": "Faces", onkeydown: moveInList }, boxes);
  const side = element("div", {}, element("div", { className: "faint" }, part.headline), list);
  fill(byId("panel-part"), toolbar(), element("div", { className: "viewing" }, figure, side), part.warnings.map((text) => paragraph(`Warning: ${text}`)));
  viewer = await PartViewer.of(figure, part.view, toggle);
}

function moveInList(event) {
  const neighbour = { ArrowDown: "nextElementSibling", ArrowUp: "previousElementSibling" }[event.key];
  if (!neighbour) return;
  event.preventDefault();
  event.target.parentElement[neighbour]?.firstChild.focus();
}

const show = coalesced(async () => {
  if (state.tab !== "part" || !live.form || !hasPart()) return;
  const asked = theCase(), { folder, keys, units } = asked;
  const part = JSON.stringify([folder, units, keys.file, keys.length_unit, keys.bodies]);
  if (part !== opened) {
    opened = part;
    await open(asked);
  }
  if (!viewer) return;
  const found = await task("marks", { folder, keys });
  if (found.stamp !== stamp) await open(asked); // the file has changed, and perhaps its faces' numbers
  marks = found.marks;
  if (viewer) paint();
});

on("case", () => (opened = null));
on("answer", show);
on("tab", show);
