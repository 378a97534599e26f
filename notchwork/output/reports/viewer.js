// A rotatable view of a coloured surface. It fills the pixels itself, since office machines and
// remote desktops often lack WebGL, and that also tells which value lies under the pointer.
"use strict";

// Lengths on the screen, and depths, are in pixels of the canvas. The names that the viewer takes
// from its data are those that views.py writes.
const FILLED = 0.92; // of the room that the part has
const BAR_ROOM = 170; // kept free on the right for the colour bar
const SCALE_RANGE = [50, 2e6]; // pixels for the radius of the part
const ZOOM_STEP = 1.25;
const PIXELS_PER_RADIAN = 250; // of dragging
const KEY_ANGLE = Math.PI / 12;
const EDGE_SLACK = 1e-6; // a pixel on the edge between two triangles belongs to both
const DEPTH_SLACK = 4; // a line or a mark so far behind the surface still counts as on it
const DEPTH_JUMP = 12; // a silhouette is drawn where the depth jumps by more than this
const LABEL_SPACING = 32;
const INK = [16, 16, 32];
const SEEN_COLOUR = "#d000d0";
const HIDDEN_COLOUR = "#606060";

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
const unit = (a) => a.map((x) => x / Math.hypot(...a));
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const short = (x) => String(Number(x.toPrecision(4)));

async function unpack({ arrays, pointCount, triangleCount }) {
  const bytes = Uint8Array.from(atob(arrays), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const buffer = await new Response(stream).arrayBuffer();
  return {
    points: new Float32Array(buffer, 0, 3 * pointCount),
    values: new Float32Array(buffer, 12 * pointCount, pointCount),
    triangles: new Uint32Array(buffer, 16 * pointCount, 3 * triangleCount),
    outline: new Uint32Array(buffer, 16 * pointCount + 12 * triangleCount),
  };
}

class Viewer {
  constructor(figure, data, surface) {
    Object.assign(this, data, surface);
    this.canvas = figure.querySelector("canvas");
    this.readout = figure.querySelector("output");
    this.context = this.canvas.getContext("2d");
    this.width = this.canvas.width;
    this.height = this.canvas.height;
    this.image = this.context.createImageData(this.width, this.height);
    this.depth = new Float32Array(this.width * this.height);
    this.shown = new Float32Array(this.width * this.height);
    if (this.limits) this.addLegend();
    this.reset();
    this.listen();
    this.draw();
  }

  // The peaks' labels are a list under the canvas, where long ones wrap.
  addLegend() {
    const list = document.createElement("ol");
    list.style.textAlign = "left";
    for (const label of this.labels) label.item = list.appendChild(document.createElement("li"));
    if (this.labels.length) this.canvas.after(list);
  }

  reset() {
    const towards = unit(this.from), right = unit(cross(this.up, towards));
    this.axes = [right, cross(towards, right), towards];
    const room = this.limits ? this.width - BAR_ROOM : this.width;
    this.scale = FILLED * Math.min(room / this.size[0], this.height / this.size[1]);
    this.centre = [room / 2, this.height / 2];
  }

  // Turns the part by these angles about the screen's vertical and its horizontal.
  turn(sideways, downwards) {
    for (const [axis, angle] of [[0, sideways], [1, -downwards]]) {
      const a = this.axes[axis], b = this.axes[2], cos = Math.cos(angle), sin = Math.sin(angle);
      this.axes[axis] = a.map((x, i) => cos * x + sin * b[i]);
      this.axes[2] = b.map((x, i) => cos * x - sin * a[i]);
    }
  }

  zoom(factor, about) {
    const scale = Math.min(Math.max(this.scale * factor, SCALE_RANGE[0]), SCALE_RANGE[1]);
    this.centre = this.centre.map((x, i) => about[i] + ((x - about[i]) * scale) / this.scale);
    this.scale = scale;
  }

  // A point's pixel, and its depth, which grows towards the reader.
  project(point) {
    const [x, y, z] = this.axes.map((axis) => this.scale * dot(axis, point));
    return [this.centre[0] + x, this.centre[1] - y, z];
  }

  listen() {
    const { canvas } = this;
    const at = (event) => [event.offsetX, event.offsetY].map((x) => (x * this.width) / canvas.clientWidth);
    let last = null;
    canvas.onpointerdown = (event) => {
      last = at(event);
      if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointerup = canvas.onpointercancel = () => (last = null);
    canvas.onpointermove = (event) => {
      const now = at(event);
      if (!last) return this.read(now);
      const moved = now.map((x, i) => x - last[i]);
      if (event.shiftKey) this.centre = this.centre.map((x, i) => x + moved[i]);
      else this.turn(moved[0] / PIXELS_PER_RADIAN, moved[1] / PIXELS_PER_RADIAN);
      last = now;
      this.redraw();
    };
    canvas.onwheel = (event) => {
      if (document.activeElement !== canvas) return; // the reader is only scrolling past
      event.preventDefault();
      this.zoom(event.deltaY < 0 ? ZOOM_STEP : 1 / ZOOM_STEP, at(event));
      this.redraw();
    };
    canvas.onkeydown = (event) => {
      const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
      if (!step) return;
      event.preventDefault();
      this.turn(step[0] * KEY_ANGLE, step[1] * KEY_ANGLE);
      this.redraw();
    };
    canvas.ondblclick = () => {
      this.reset();
      this.redraw();
    };
  }

  // Shows the value under the pointer.
  read([x, y]) {
    const pixel = Math.floor(y) * this.width + Math.floor(x), value = this.shown[pixel];
    const text = this.limits ? `${short(value)} ${this.unit}` : `Face ${Math.round(value)}`;
    this.readout.textContent = this.depth[pixel] > -Infinity ? text : "";
  }

  redraw() {
    this.pending ??= setTimeout(() => {
      this.pending = null;
      this.draw();
    });
  }

  draw() {
    const { points, triangles, outline } = this;
    const screen = new Float64Array(points.length);
    for (let i = 0; i < points.length; i += 3) screen.set(this.project([points[i], points[i + 1], points[i + 2]]), i);
    this.image.data.fill(255);
    this.depth.fill(-Infinity);
    for (let i = 0; i < triangles.length; i += 3) this.fill(screen, triangles[i], triangles[i + 1], triangles[i + 2]);
    if (this.limits) this.inkSilhouettes();
    for (let i = 0; i < outline.length; i += 2) this.inkEdge(screen, outline[i], outline[i + 1]);
    this.context.putImageData(this.image, 0, 0);
    this.context.font = "22px system-ui, sans-serif";
    this.context.textBaseline = "middle";
    this.drawAxes();
    if (this.limits) {
      this.drawBodyNames();
      this.drawPeaks();
      this.drawScale();
    } else {
      this.drawFaceNumbers();
    }
  }

  // The triangle of the points a, b and c, wherever it is nearer than what is there already.
  fill(screen, a, b, c) {
    const { width, height, depth, shown, values, colours, limits, darkest } = this;
    const pixels = this.image.data;
    // The first corner, and the two sides that start there.
    const x0 = screen[3 * a], y0 = screen[3 * a + 1], z0 = screen[3 * a + 2];
    const x1 = screen[3 * b] - x0, y1 = screen[3 * b + 1] - y0, z1 = screen[3 * b + 2] - z0;
    const x2 = screen[3 * c] - x0, y2 = screen[3 * c + 1] - y0, z2 = screen[3 * c + 2] - z0;
    const area = x1 * y2 - x2 * y1;
    if (!area) return;
    const facing = Math.abs(area) / Math.hypot(y1 * z2 - y2 * z1, z1 * x2 - z2 * x1, area);
    const light = darkest + (1 - darkest) * facing;
    const left = Math.max(Math.ceil(x0 + Math.min(0, x1, x2)), 0);
    const right = Math.min(x0 + Math.max(0, x1, x2), width - 1);
    const top = Math.max(Math.ceil(y0 + Math.min(0, y1, y2)), 0);
    const bottom = Math.min(y0 + Math.max(0, y1, y2), height - 1);
    const low = limits ? limits[0] : 0.5; // without limits, the values are face numbers from 1
    const bandsPerUnit = limits ? colours.length / (limits[1] - low || 1) : 1;
    for (let y = top; y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const u = ((x - x0) * y2 - (y - y0) * x2) / area;
        const v = ((y - y0) * x1 - (x - x0) * y1) / area;
        const z = z0 + u * z1 + v * z2;
        const pixel = y * width + x;
        if (u < -EDGE_SLACK || v < -EDGE_SLACK || u + v > 1 + EDGE_SLACK || z <= depth[pixel]) continue;
        const value = values[a] + u * (values[b] - values[a]) + v * (values[c] - values[a]);
        const band = Math.floor((value - low) * bandsPerUnit) || 0;
        const colour = colours[Math.min(Math.max(band, 0), colours.length - 1)];
        depth[pixel] = z;
        shown[pixel] = value;
        for (let k = 0; k < 3; k++) pixels[4 * pixel + k] = light * colour[k];
      }
    }
  }

  // Inks the pixels that stand out in front of the mean depth of their two neighbours.
  inkSilhouettes() {
    const { width, depth } = this;
    for (let pixel = width; pixel < depth.length - width; pixel++) {
      const behind = Math.min(depth[pixel - 1] + depth[pixel + 1], depth[pixel - width] + depth[pixel + width]);
      if (2 * depth[pixel] - behind > DEPTH_JUMP) this.image.data.set(INK, 4 * pixel);
    }
  }

  // Inks the edge from point a to point b, two pixels wide, where it is not hidden.
  inkEdge(screen, a, b) {
    const { width, height, depth } = this;
    const start = screen.subarray(3 * a, 3 * a + 3);
    const along = start.map((x, i) => screen[3 * b + i] - x);
    const steps = Math.min(Math.ceil(Math.hypot(along[0], along[1])) || 1, 10 * width);
    for (let step = 0; step <= steps; step++) {
      const x = Math.floor(start[0] + (along[0] * step) / steps);
      const y = Math.floor(start[1] + (along[1] * step) / steps);
      if (x < 0 || y < 0 || x >= width - 1 || y >= height - 1) continue;
      const z = start[2] + (along[2] * step) / steps;
      for (const offset of [0, 1, width, width + 1]) {
        const pixel = y * width + x + offset;
        if (depth[pixel] <= z + DEPTH_SLACK) this.image.data.set(INK, 4 * pixel);
      }
    }
  }

  // Whether the surface covers a projected point at all four pixels round it.
  isHidden([x, y, z]) {
    const { width, height, depth } = this;
    if (x < 0 || y < 0 || x >= width - 1 || y >= height - 1) return false;
    const pixel = Math.floor(y) * width + Math.floor(x);
    return [0, 1, width, width + 1].every((offset) => depth[pixel + offset] > z + DEPTH_SLACK);
  }

  stroke(from, to, colour) {
    const context = Object.assign(this.context, { strokeStyle: colour, lineWidth: 2 });
    context.beginPath();
    context.moveTo(...from);
    context.lineTo(...to);
    context.stroke();
  }

  write(text, x, y, colour, align = "center") {
    Object.assign(this.context, { textAlign: align, fillStyle: colour, strokeStyle: "white", lineWidth: 5, lineJoin: "round" });
    this.context.strokeText(text, x, y);
    this.context.fillText(text, x, y);
  }

  ring(x, y, radius, colour) {
    for (const [strokeStyle, lineWidth] of [["white", 6], [colour, 3]]) {
      const context = Object.assign(this.context, { strokeStyle, lineWidth });
      context.beginPath();
      context.arc(x, y, radius, 0, 2 * Math.PI);
      context.stroke();
    }
  }

  // Each peak has a ring, which leaves its colour in sight, and its number in the legend.
  drawPeaks() {
    const taken = [];
    this.labels.forEach(({ text, at, inside, item }, index) => {
      const [x, y, z] = this.project(at);
      const hidden = inside || this.isHidden([x, y, z]);
      const colour = hidden ? HIDDEN_COLOUR : SEEN_COLOUR;
      const place = [x + 24, y - 24];
      while (taken.some((other) => distance(other, place) < LABEL_SPACING)) place[1] -= 8;
      taken.push(place);
      this.ring(x, y, 10, colour);
      this.write(String(index + 1), ...place, colour);
      if (inside) item.textContent = `${text} (inside the part)`;
      else item.textContent = hidden ? `${text} (hidden in this view)` : text;
    });
  }

  drawBodyNames() {
    for (const { text, at, end } of this.bodies) {
      const from = this.project(at).slice(0, 2);
      const [x, y] = this.project(end);
      const onTheLeft = x <= from[0];
      this.stroke(from, [x, y], `rgb(${INK})`);
      this.ring(...from, 1, "white");
      this.write(text, onTheLeft ? x - 6 : x + 6, y, "black", onTheLeft ? "right" : "left");
    }
  }

  // Each face's number is written once, at the first of its places that is in sight and free.
  drawFaceNumbers() {
    const written = new Map();
    for (const { text, at } of this.labels) {
      const [x, y, z] = this.project(at);
      const face = this.shown[Math.round(y) * this.width + Math.round(x)];
      if (written.has(text) || this.isHidden([x, y, z]) || String(Math.round(face)) !== text) continue;
      if ([...written.values()].some((other) => distance(other, [x, y]) < LABEL_SPACING)) continue;
      this.write(text, x, y, "black");
      written.set(text, [x, y]);
    }
  }

  drawAxes() {
    const x = 80, y = this.height - 80;
    ["x", "y", "z"].forEach((name, i) => {
      const dx = this.axes[0][i], dy = -this.axes[1][i];
      this.stroke([x, y], [x + 45 * dx, y + 45 * dy], "#444");
      this.write(name, x + 60 * dx, y + 60 * dy, "#444");
    });
  }

  drawScale() {
    const { context, colours, limits } = this;
    const x = this.width - BAR_ROOM + 30;
    const length = (2 / 3) * this.height;
    const bottom = (this.height + length) / 2;
    const band = length / colours.length;
    colours.forEach((colour, i) => {
      context.fillStyle = `rgb(${colour})`;
      context.fillRect(x, bottom - (i + 1) * band, 28, band + 1);
    });
    const slack = 1e-6 * (limits[1] - limits[0]); // the values have single precision
    for (let i = 0; i <= 6; i++) {
      let sign = "";
      if (i === 0 && this.values.some((value) => value < limits[0] - slack)) sign = "≤ ";
      if (i === 6 && this.values.some((value) => value > limits[1] + slack)) sign = "≥ ";
      this.write(sign + short(limits[0] + (i / 6) * (limits[1] - limits[0])), x + 36, bottom - (i / 6) * length, "black", "left");
    }
    this.write(this.unit, x, bottom - length - 36, "black", "left");
  }
}

for (const figure of document.querySelectorAll("figure.view")) {
  const data = JSON.parse(figure.querySelector("script").textContent);
  unpack(data)
    .then((surface) => new Viewer(figure, data, surface))
    .catch(() => (figure.querySelector("output").textContent = "This browser is too old to draw the view."));
}
