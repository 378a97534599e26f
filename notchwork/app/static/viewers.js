// The app's two 3D views. They build on the reports' `Viewer` and `unpack`, from viewer.js.
import { element } from "./dom.js";

const CLICK_SLACK = 5; // CSS pixels that the pointer may move in a click
const KEY_SHIFT = 40;
const PEAK_ZOOM = 4;
const ARROW = 130; // pixels of the canvas, as are the next two
const HEAD = 20;
const CONE = 30;
const COLOURS = { supports: [143, 184, 240], loads: [245, 160, 128], watch: [143, 220, 154], chosen: [255, 224, 70], free: [232, 232, 232] };
const INKS = { supports: "#1050c0", loads: "#c03000" };

export function viewFigure(id, label, help) {
  const canvas = element("canvas", { id, width: 1116, height: 720, tabIndex: 0, role: "img", "aria-label": label });
  const keys = "Drag or use the arrow keys to turn; with Shift, to move. Scroll, + and − zoom; Home resets.";
  return element("figure", {}, canvas, element("output"), element("figcaption", {}, `${help} ${keys}`));
}

// A viewer that the keyboard can also move and zoom, and that tells what lies in its middle.
class Steered extends Viewer {
  addLegend() {}

  get middle() {
    return [(this.limits ? this.width - BAR_ROOM : this.width) / 2, this.height / 2];
  }

  listen() {
    super.listen();
    const { canvas } = this, turn = canvas.onkeydown;
    canvas.onpointerenter = () => (this.isAiming = false);
    canvas.onkeydown = (event) => {
      const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
      const factor = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP }[event.key];
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (step && event.shiftKey) this.centre = this.centre.map((x, i) => x + KEY_SHIFT * step[i]);
      else if (step) turn(event);
      else if (factor) this.zoom(factor, this.middle);
      else if (event.key === "Home") this.reset();
      else if (event.key === "Enter") this.pick?.(this.middle);
      else return;
      event.preventDefault();
      this.isAiming = true;
      this.redraw();
    };
  }

  draw() {
    super.draw();
    if (!this.isAiming) return;
    const [x, y] = this.middle;
    this.stroke([x - 14, y], [x + 14, y], "black");
    this.stroke([x, y - 14], [x, y + 14], "black");
    this.read(this.middle);
  }
}

export class FieldViewer extends Steered {
  static async of(figure, data) {
    for (const label of data.labels) label.item = {};
    return new FieldViewer(figure, data, await unpack(data));
  }

  // The part may be zoomed in under the colour bar.
  drawScale() {
    this.context.fillStyle = "white";
    this.context.fillRect(this.width - BAR_ROOM + 15, 0, BAR_ROOM, this.height);
    super.drawScale();
  }

  // Takes over the camera of an `other` view of the same field.
  lookAs({ axes, scale, centre }) {
    Object.assign(this, { axes, scale, centre });
    this.draw();
  }

  // Brings a peak to the middle, close up, from the side on which it is in sight.
  jumpTo(place) {
    const { at, inside } = this.labels[place];
    this.reset();
    const towards = inside ? null : this.normalNear(at);
    if (towards) {
      const slanted = unit(towards.map((x, i) => x + 0.6 * this.axes[2][i]));
      const right = unit(cross(Math.abs(dot(this.axes[1], slanted)) < 0.9 ? this.axes[1] : this.axes[2], slanted));
      this.aim(at);
      // The usual view is kept unless the part hides the peak there.
      if (this.isHidden(this.project(at))) this.axes = [right, cross(slanted, right), slanted];
    }
    this.aim(at, 1);
  }

  aim(point, zoom = PEAK_ZOOM) {
    this.scale *= zoom;
    const [x, y] = this.project(point);
    this.centre = [this.centre[0] + this.middle[0] - x, this.centre[1] + this.middle[1] - y];
    this.draw();
  }

  // The outward normal of the triangle that starts nearest to a point.
  normalNear(point) {
    const corner = (index) => [...this.points.subarray(3 * this.triangles[index], 3 * this.triangles[index] + 3)];
    const minus = (a, b) => a.map((x, i) => x - b[i]);
    let nearest = 0, least = Infinity;
    for (let index = 0; index < this.triangles.length; index += 3) {
      const gap = Math.hypot(...minus(corner(index), point));
      if (gap < least) [nearest, least] = [index, gap];
    }
    const normal = cross(minus(corner(nearest + 1), corner(nearest)), minus(corner(nearest + 2), corner(nearest)));
    return Math.hypot(...normal) ? unit(normal) : null;
  }
}

export class PartViewer extends Steered {
  // `onPick` is given the number of each face that is clicked.
  static async of(figure, data, onPick) {
    return new PartViewer(figure, { ...data, onPick, marks: [] }, await unpack(data));
  }

  listen() {
    super.listen();
    const { canvas } = this, press = canvas.onpointerdown;
    let start = [0, 0];
    canvas.onpointerdown = (event) => {
      start = [event.offsetX, event.offsetY];
      press(event);
    };
    canvas.ondblclick = null; // two quick clicks are two picks
    canvas.onclick = (event) => {
      const end = [event.offsetX, event.offsetY];
      if (distance(start, end) <= CLICK_SLACK) this.pick(end.map((x) => (x * this.width) / canvas.clientWidth));
    };
  }

  pick([x, y]) {
    if (this.pending) this.draw(); // the part has just been turned
    const pixel = Math.floor(y) * this.width + Math.floor(x);
    if (this.depth[pixel] > -Infinity) this.onPick(Math.round(this.shown[pixel]));
  }

  // Colours the faces of the `marks`, and over those the `chosen` ones. A load shows over a watch.
  paint(marks, chosen) {
    this.marks = marks;
    this.colours = this.colours.map(() => COLOURS.free);
    for (const role of ["watch", "supports", "loads"]) {
      for (const face of marks.flatMap((mark) => (mark.role === role ? mark.faces : []))) this.colours[face - 1] = COLOURS[role];
    }
    for (const face of chosen) this.colours[face - 1] = COLOURS.chosen;
    this.redraw();
  }

  draw() {
    super.draw();
    for (const { role, symbols } of this.marks) for (const symbol of symbols) this.drawSymbol(symbol, INKS[role]);
  }

  // A support is a cone, a force an arrow, and a moment an arrow with two heads. Hidden ones are pale.
  drawSymbol({ shape, at, along }, ink) {
    const { context } = this;
    const place = this.project(at.map((x, i) => (x - this.origin[i]) / this.radius));
    const across = [dot(this.axes[0], along), -dot(this.axes[1], along)];
    const from = (length) => [place[0] + length * across[0], place[1] + length * across[1]];
    context.globalAlpha = this.isHidden(place) ? 0.5 : 1;
    if (Math.hypot(...across) < 0.15) {
      this.ring(place[0], place[1], 12, ink);
      if (shape !== "support") this.write(dot(this.axes[2], along) > 0 ? "•" : "×", place[0], place[1], ink);
    } else if (shape === "support") {
      this.drawHead(from(CONE), from(0), CONE, ink);
    } else {
      const [tail, tip] = shape === "push" ? [from(-ARROW / 2), from(0)] : [from(0), from(ARROW)];
      for (const shift of [-1, 1]) this.stroke(tail.map((x) => x + shift), tip.map((x) => x + shift), ink);
      this.stroke(tail, tip, ink);
      this.drawHead(tail, tip, HEAD, ink);
      if (shape === "moment") this.drawHead(tail, from(ARROW - HEAD / Math.hypot(...across)), HEAD, ink);
    }
    context.globalAlpha = 1;
  }

  drawHead(tail, tip, size, ink) {
    const context = Object.assign(this.context, { fillStyle: ink });
    const [x, y] = unit([tip[0] - tail[0], tip[1] - tail[1]]).map((part) => size * part);
    context.beginPath();
    context.moveTo(...tip);
    context.lineTo(tip[0] - x - y / 2, tip[1] - y + x / 2);
    context.lineTo(tip[0] - x + y / 2, tip[1] - y - x / 2);
    context.fill();
  }
}
