// The tab with the 3D view of the last run's fields.
import { staleNote } from "./answer.js";
import { task } from "./api.js";
import { button, byId, choice, coalesced, element, fill, labelled, paragraph, row } from "./dom.js";
import { isStale, live, on, state } from "./state.js";
import { FieldViewer, viewFigure } from "./viewers.js";

const CUTS = ["+x", "-x", "+y", "-y", "+z", "-z"].map((side) => [side, `remove ${side}`]);
let built = null, drawn = null, viewer = null;

function build(fields) {
  const controls = row(
    choice("field-name", Object.entries(fields), Object.keys(fields)[0], draw),
    labelled("Section", choice("cut", [["", "none"], ...CUTS], "", draw)),
    element("input", { id: "share", type: "range", min: 0.02, max: 0.98, step: 0.02, value: 0.5, oninput: draw, "aria-label": "Place of the section" }),
    element("label", {}, element("input", { id: "deformed", type: "checkbox", onchange: draw }), " Deformed shape"),
  );
  const figure = viewFigure("field-view", "The field on the part", "Point at the part to read its value.");
  const side = element("div", {}, element("p", { id: "field-caption" }, "Loading…"), element("ol", { id: "peaks" }));
  fill(byId("panel-field"), element("div", { id: "field-stale" }), controls, element("div", { className: "viewing" }, figure, side));
  byId("field-name").setAttribute("aria-label", "Field");
  byId("field-name").hidden = Object.keys(fields).length < 2;
}

const draw = coalesced(async () => {
  if (state.tab !== "field" || !built) return;
  const { folder } = state.result, name = byId("field-name").value;
  const asked = { folder, name, units: state.units, deformed: byId("deformed").checked, cut: byId("cut").value, share: Number(byId("share").value) };
  if (JSON.stringify(asked) === JSON.stringify(drawn)) return;
  const { view, caption, canCut, canDeform } = await task("field", asked);
  if (built !== folder) return;
  const before = drawn?.name === name && viewer;
  viewer = await FieldViewer.of(byId("field-view").parentElement, view);
  if (before) viewer.lookAs(before);
  drawn = asked;
  byId("field-caption").textContent = caption;
  byId("cut").disabled = !canCut;
  byId("share").disabled = !canCut || !asked.cut;
  byId("deformed").disabled = !canDeform;
  const jump = ({ text, inside }, place) => button(`peak-${place + 1}`, inside ? `${text} (inside the part)` : text, () => viewer.jumpTo(place));
  fill(byId("peaks"), view.labels.map((label, place) => element("li", {}, jump(label, place))));
});

function show() {
  const { fields = {}, folder } = state.result ?? {};
  if (!Object.keys(fields).length) {
    built = null;
    return fill(byId("panel-field"), paragraph(state.job ? "The field appears when the run has ended." : "There is no field yet. Run FEM to get one."));
  }
  if (built !== folder) {
    [built, drawn] = [folder, null];
    build(fields);
  }
  fill(byId("field-stale"), live.preview && isStale(state.result) && staleNote("this field was computed"));
  draw();
}

on("answer", show);
on("tab", show);
