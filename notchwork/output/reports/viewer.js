// A rotatable view of a coloured surface. It fills the pixels itself, since office machines and
// remote desktops often lack WebGL, and that also tells which value lies under the pointer.
"use strict";

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
const unit = (a) => a.map((x) => x / Math.hypot(...a));
const short = (x) => String(Number(x.toPrecision(4)));

async function unpack({ arrays, count }) {
  const bytes = Uint8Array.from(atob(arrays), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const buffer = await new Response(stream).arrayBuffer();
  return {
    points: new Float32Array(buffer, 0, 3 * count),
    values: new Float32Array(buffer, 12 * count, count),
    triangles: new Uint32Array(buffer, 16 * count),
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
    this.reset();
    this.listen();
    this.draw();
  }

  reset() {
    const towards = unit(this.from), right = unit(cross(this.up, towards));
    this.axes = [right, cross(towards, right), towards];
    this.scale = 0.46 * this.height;
    this.centre = [this.width / 2, this.height / 2];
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
    const scale = Math.min(Math.max(this.scale * factor, 50), 2e6);
    this.centre = this.centre.map((x, i) => about[i] + ((x - about[i]) * scale) / this.scale);
    this.scale = scale;
  }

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
      else this.turn(moved[0] / 250, moved[1] / 250);
      last = now;
      this.redraw();
    };
    canvas.onwheel = (event) => {
      if (document.activeElement !== canvas) return; // the reader is only scrolling past
      event.preventDefault();
      this.zoom(event.deltaY < 0 ? 1.25 : 0.8, at(event));
      this.redraw();
    };
    canvas.onkeydown = (event) => {
      const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
      if (!step) return;
      event.preventDefault();
      this.turn(step[0] * Math.PI / 12, step[1] * Math.PI / 12);
      this.redraw();
    };
    canvas.ondblclick = () => {
      this.reset();
      this.redraw();
    };
  }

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
    const { points, triangles } = this, screen = new Float64Array(points.length);
    for (let i = 0; i < points.length; i += 3) screen.set(this.project([points[i], points[i + 1], points[i + 2]]), i);
    this.image.data.fill(255);
    this.depth.fill(-Infinity);
    for (let i = 0; i < triangles.length; i += 3) this.fill(screen, triangles[i], triangles[i + 1], triangles[i + 2]);
    this.context.putImageData(this.image, 0, 0);
    this.context.font = "22px system-ui, sans-serif";
    this.context.textBaseline = "middle";
    this.drawLabels();
    this.drawAxes();
    if (this.limits) this.drawScale();
  }

  // One triangle, lit from the viewer, wherever it is nearer than what is there already.
  fill(screen, a, b, c) {
    const { width, height, depth, shown, values, colours, limits } = this, pixels = this.image.data;
    const x0 = screen[3 * a], y0 = screen[3 * a + 1], z0 = screen[3 * a + 2];
    const x1 = screen[3 * b] - x0, y1 = screen[3 * b + 1] - y0, z1 = screen[3 * b + 2] - z0;
    const x2 = screen[3 * c] - x0, y2 = screen[3 * c + 1] - y0, z2 = screen[3 * c + 2] - z0;
    const area = x1 * y2 - x2 * y1;
    if (!area) return;
    const nx = y1 * z2 - y2 * z1, ny = z1 * x2 - z2 * x1;
    const light = 0.5 + (0.5 * Math.abs(0.93 * area - 0.2 * nx - 0.3 * ny)) / Math.hypot(nx, ny, area);
    const left = Math.max(Math.ceil(x0 + Math.min(0, x1, x2)), 0), right = Math.min(x0 + Math.max(0, x1, x2), width - 1);
    const top = Math.max(Math.ceil(y0 + Math.min(0, y1, y2)), 0), bottom = Math.min(y0 + Math.max(0, y1, y2), height - 1);
    const low = limits ? limits[0] : 0.5, bands = limits ? colours.length / (limits[1] - low || 1) : 1;
    for (let y = top; y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const u = ((x - x0) * y2 - (y - y0) * x2) / area, v = ((y - y0) * x1 - (x - x0) * y1) / area;
        const z = z0 + u * z1 + v * z2, pixel = y * width + x;
        if (u < -1e-6 || v < -1e-6 || u + v > 1 + 1e-6 || z <= depth[pixel]) continue;
        const value = values[a] + u * (values[b] - values[a]) + v * (values[c] - values[a]);
        const colour = colours[Math.min(Math.max(Math.floor((value - low) * bands) || 0, 0), colours.length - 1)];
        depth[pixel] = z;
        shown[pixel] = value;
        for (let k = 0; k < 3; k++) pixels[4 * pixel + k] = light * colour[k];
      }
    }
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

  // A peak behind the part is named as such; a face's number is shown only where the face is seen.
  drawLabels() {
    const done = new Map(), rows = [];
    // Peaks are named from the lowest up, each on a row of its own.
    const lowest = (a, b) => (this.limits ? this.project(b.at)[1] - this.project(a.at)[1] : 0);
    for (const { text, at } of [...this.labels].sort(lowest)) {
      const [x, y, z] = this.project(at), pixel = Math.round(y) * this.width + Math.round(x);
      const hidden = this.depth[pixel] > z + 3 + 0.005 * this.scale;
      if (this.limits) {
        const colour = hidden ? "#666" : "#a000a0";
        let row = y - 30;
        while (rows.some((other) => Math.abs(other - row) < 28)) row -= 7;
        rows.push(row);
        this.stroke([x, y], [x + 22, row], colour);
        this.write("●", x, y, colour);
        this.write(hidden ? `${text} (behind)` : text, x + 26, row, colour, "left");
      } else if (!hidden && !done.has(text) && String(Math.round(this.shown[pixel])) === text) {
        if ([...done.values()].some((other) => Math.hypot(other[0] - x, other[1] - y) < 32)) continue;
        this.write(text, x, y, "black");
        done.set(text, [x, y]);
      }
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
    const { context, colours, limits } = this, x = this.width - 140, bottom = this.height - 150, length = this.height - 300;
    const band = length / colours.length;
    colours.forEach((colour, i) => {
      context.fillStyle = `rgb(${colour})`;
      context.fillRect(x, bottom - (i + 1) * band, 28, band + 1);
    });
    for (let i = 0; i <= 6; i++) {
      const below = !i && this.values.some((value) => value < limits[0]) ? "≤ " : "";
      this.write(below + short(limits[0] + (i / 6) * (limits[1] - limits[0])), x + 36, bottom - (i / 6) * length, "black", "left");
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
