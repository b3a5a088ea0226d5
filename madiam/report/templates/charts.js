// Figures that can be explored: values on hover, zoom by dragging, series that switch off, and their data as CSV.

const MOST_VALUES_SHOWN = 10;
const LEAST_DRAG = 8; // pixels

function swatch(series, kind) {
  const shape = series.role === "observed" ? (series.right ? "ring" : "dot") : kind === "lines" || "level" in series ? "line" : "box";
  const made = element("i", { className: `swatch ${shape}` });
  made.style.color = series.colour;
  if (series.dashes) made.style.borderTopStyle = series.dashes === ":" ? "dotted" : "dashed";
  return made;
}

function unitOf(panel, series) {
  return ["bars", "network"].includes(panel.kind) ? panel.x_label : series.right ? panel.right_label : panel.y_label;
}

function csvRows(view) {
  const rows = view.panels.flatMap((panel) =>
    panel.series.flatMap((series) =>
      series.y.map((value, i) => {
        const isBin = panel.kind === "histogram";
        const edges = isBin ? [series.x[i], series.x[i + 1]] : (series.band ?? [[], []]).map((edge) => edge[i]);
        const [along, x] = isBin ? [panel.x_label, (edges[0] + edges[1]) / 2] : [panel.kind === "lines" ? panel.x_label : "", series.x[i]];
        return [panel.title, series.label, along, x, value, unitOf(panel, series), ...edges];
      }),
    ),
  );
  return [["panel", "series", "x_label", "x", "value", "unit", "lower", "upper"], ...rows];
}

class PanelBox {
  constructor(figure) {
    this.figure = figure;
    this.title = element("h3");
    this.legend = element("div", { className: "legend" });
    this.canvas = element("canvas", { role: "img" });
    this.tip = element("div", { className: "tip", hidden: true });
    this.cursor = element("div", { className: "cursor", hidden: true });
    this.plot = element("div", { className: "plot" }, this.canvas, this.cursor, this.tip);
    this.root = element("div", { className: "panel" }, element("div", {}, this.title, this.legend), this.plot);
    this.canvas.onpointerdown = (event) => {
      this.dragFrom = event.offsetX;
      this.canvas.setPointerCapture(event.pointerId);
      this.point(event);
    };
    this.canvas.onpointermove = (event) => this.point(event);
    this.canvas.onpointerup = (event) => this.release(event);
    this.canvas.onpointercancel = () => this.leave();
    this.canvas.onpointerleave = (event) => event.pointerType === "mouse" && this.leave();
    this.canvas.ondblclick = () => figure.zoomTo();
  }

  draw(panel) {
    this.panel = panel;
    this.leave();
    this.title.textContent = panel.title + (panel.series.length ? "" : ": no data");
    this.canvas.setAttribute("aria-label", `${panel.title}: ${panel.series.map((series) => series.label).join("; ")}`);
    this.plot.hidden = !panel.series.length;
    if (this.plot.hidden) return;
    const isNarrow = this.figure.root.clientWidth < 560;
    const room = Math.max(isNarrow ? 44 : 32, 16 * panel.series.length + 10);
    this.plot.style.height = panel.kind === "bars" ? `${60 + room * panel.series[0].x.length}px` : "";
    const plot = plotOf(panel, this.figure.hidden, this.figure.zooms.get(this.axis()), isNarrow);
    if (this.chart?.config.type === plot.type) {
      Object.assign(this.chart, { data: plot.data, options: plot.options }).update("none");
    } else {
      this.chart?.destroy();
      this.chart = new Chart(this.canvas, plot);
    }
  }

  // Panels of lines over the same quantity zoom together.
  axis() {
    return this.panel.kind === "lines" ? this.panel.x_label : `${this.panel.kind} ${this.panel.title}`;
  }

  isDragging(event) {
    return Math.abs(event.offsetX - this.dragFrom) >= LEAST_DRAG && this.chart.scales.x.type !== "category";
  }

  point(event) {
    const area = this.chart.chartArea;
    const place = (left, width) => {
      Object.assign(this.cursor.style, { left: `${left}px`, width: `${width}px`, top: `${area.top}px`, height: `${area.height}px` });
      this.cursor.hidden = false;
    };
    this.tip.hidden = this.cursor.hidden = true;
    if (this.isDragging(event)) {
      const [from, to] = this.dragged(event);
      return place(from, to - from);
    }
    const found = this.nearest(event.offsetX, event.offsetY);
    if (!found.length) return;
    if (this.panel.kind === "lines") place(found[0].x, 1);
    this.describe(found);
    const width = this.tip.offsetWidth;
    const left = event.offsetX + (event.offsetX > this.plot.clientWidth / 2 ? -width - 12 : 12);
    this.tip.style.left = `${Math.max(0, Math.min(left, this.plot.clientWidth - width))}px`;
    this.tip.style.top = `${this.panel.kind === "bars" ? event.offsetY + 12 : area.top}px`;
  }

  // The points that share the year, the bin or the row under the pointer; of many, those closest to it.
  nearest(x, y) {
    const { chart, panel } = this;
    const points = chart.data.datasets.flatMap(({ of: series, silent }, set) => {
      const drawn = chart.getDatasetMeta(set).data;
      const middle = (i) => (panel.kind === "histogram" ? (drawn[i].x + drawn[i + 1].x) / 2 : drawn[i].x);
      return silent ? [] : series.y.map((_, i) => ({ series, i, x: middle(i), y: drawn[i].y }));
    });
    const inView = (one) => panel.kind === "bars" || (one.x > chart.chartArea.left - 1 && one.x < chart.chartArea.right + 1);
    const distance = (one) => (panel.kind === "bars" ? Math.abs(one.y - y) : Math.abs(one.x - x));
    const shown = points.filter((one) => one.series.y[one.i] !== null && inView(one));
    const best = shown.reduce((a, b) => (distance(b) < distance(a) ? b : a), shown[0]);
    const level = shown.filter((one) => (panel.kind === "bars" ? one.i === best.i : Math.abs(one.x - best.x) < 0.01));
    const closest = [...level].sort((a, b) => Math.abs(a.y - y) - Math.abs(b.y - y)).slice(0, MOST_VALUES_SHOWN);
    return level.filter((one) => closest.includes(one));
  }

  describe(found) {
    const { panel } = this;
    const [{ series: first, i: at }] = found;
    const x = first.x[at];
    const where = panel.kind === "histogram" ? `${rounded(x)} to ${rounded(first.x[at + 1])}` : typeof x === "string" ? x : rounded(x, 6);
    const rows = found.map(({ series, i }) => {
      const range = series.band?.every((edge) => edge[i] !== null) ? ` (${series.band.map((edge) => rounded(edge[i])).join(" to ")})` : "";
      return element("div", {}, swatch(series, panel.kind), element("span", {}, series.label), element("b", {}, rounded(series.y[i]) + range));
    });
    const units = [...new Set(found.map(({ series }) => unitOf(panel, series)))].filter(Boolean).join("; right: ");
    this.tip.replaceChildren(element("p", {}, element("b", {}, where), units && ` \u00b7 ${units}`), ...rows);
    this.tip.hidden = false;
  }

  dragged(event) {
    const { left, right } = this.chart.chartArea;
    return [this.dragFrom, event.offsetX].map((x) => Math.min(Math.max(x, left), right)).sort((a, b) => a - b);
  }

  release(event) {
    const [from, to] = this.isDragging(event) ? this.dragged(event) : [0, 0];
    this.dragFrom = undefined;
    if (to - from >= LEAST_DRAG) this.figure.zoomTo(this.axis(), [from, to].map((x) => this.chart.scales.x.getValueForPixel(x)));
  }

  leave() {
    this.dragFrom = undefined;
    this.tip.hidden = this.cursor.hidden = true;
  }
}

// It keeps its zoom and its switches when it is given new data.
class Figure {
  constructor(root) {
    Object.assign(Chart.defaults, { color: "#3c444d" });
    Chart.defaults.font.family = getComputedStyle(root).fontFamily;
    this.root = root;
    this.paper = matchMedia("print");
    this.paper.onchange = () => this.boxes.forEach((box) => box.chart?.resize());
    this.hidden = new Set();
    this.zooms = new Map();
    this.boxes = [];
    this.legend = element("div", { className: "legend" });
    this.grid = element("div", { className: "panels" });
    this.image = element("img");
    this.hint = element("span", { className: "hint" }, "Drag to zoom");
    this.reset = button("Reset zoom", () => this.zoomTo());
    const tools = element("div", { className: "tools" }, this.hint, this.reset, button("CSV", () => saveCsv(this.view.title, csvRows(this.view)), { title: "Download this chart's data" }));
    root.prepend(element("div", { className: "bar" }, this.legend, tools), this.grid);
  }

  draw(view = this.view) {
    this.view = view;
    const panels = view.image ? [] : view.panels;
    this.image.remove();
    if (view.image) this.grid.before(Object.assign(this.image, { src: view.image, alt: view.panels.map((panel) => panel.title).join("; ") }));
    this.reset.hidden = !this.zooms.size;
    this.hint.hidden = !this.reset.hidden || !panels.length;
    this.grid.dataset.columns = Math.max(1, Math.min(3, view.columns, panels.length));
    this.grid.classList.toggle("pairs", panels.length > 1 && panels.every((panel) => panel.kind === "lines"));
    this.boxes.splice(panels.length).forEach((box) => (box.chart?.destroy(), box.root.remove()));
    while (this.boxes.length < panels.length) {
      this.boxes.push(new PanelBox(this));
      this.grid.append(this.boxes.at(-1).root);
    }
    this.drawLegends(panels);
    panels.forEach((panel, i) => this.boxes[i].draw(panel));
  }

  // What most panels have in common is named once, above them all.
  drawLegends(panels) {
    const look = (series) => JSON.stringify([series.label, series.colour, series.role === "pinned" || series.dashes]);
    const entries = panels.map((panel) => new Map([...panel.series, ...markSeries(panel)].map((series) => [look(series), [series, panel.kind]])));
    const count = (key) => entries.filter((own) => own.has(key)).length;
    const isCommon = ([key, [series]]) => series.role === "pinned" || series.job || count(key) > panels.length / 2;
    const common = new Map(entries.flatMap((own) => [...own]).filter(isCommon));
    const switches = (list) => list.map(([, [series, kind]]) => this.switchOf(series, kind));
    this.legend.replaceChildren(...switches([...common]));
    entries.forEach((own, i) => {
      const rest = [...own].filter(([key]) => !common.has(key));
      const needsNone = own.size === 1 && rest.length && !this.hidden.has(rest[0][1][0].label);
      this.boxes[i].legend.replaceChildren(...switches(needsNone ? [] : rest));
    });
  }

  switchOf(series, kind) {
    const toggle = () => {
      if (!this.hidden.delete(series.label)) this.hidden.add(series.label);
      this.draw();
      [...this.root.querySelectorAll(".legend button")].find((one) => one.textContent === series.label)?.focus({ preventScroll: true });
    };
    const made = button(series.label, toggle, { "aria-pressed": !this.hidden.has(series.label), title: "Show or hide" });
    made.prepend(swatch(series, kind));
    return made;
  }

  zoomTo(axis, range) {
    if (range) this.zooms.set(axis, range);
    else this.zooms.clear();
    this.draw();
  }

  remove() {
    this.boxes.forEach((box) => box.chart?.destroy());
    this.root.remove();
  }
}
