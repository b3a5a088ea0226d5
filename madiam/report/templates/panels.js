// One panel of a figure: its values under the pointer or the arrow keys, and zoom by dragging.

const MOST_VALUES_SHOWN = 10;
const LEAST_DRAG = 8; // pixels
const MAPS = { heatmap: heatMap, network: networkMap };

class PanelBox {
  constructor(figure) {
    this.figure = figure;
    this.title = element("h3");
    this.legend = element("div", { className: "legend" });
    this.canvas = element("canvas", { role: "img", tabIndex: 0 });
    this.tip = element("div", { className: "tip", role: "status", hidden: true });
    this.cursor = element("div", { className: "cursor", hidden: true });
    this.plot = element("div", { className: "plot" }, this.canvas, this.cursor);
    // The labels of the axes are text beside the canvas, where they wrap and are never cut.
    this.units = element("div", { className: "units" });
    this.along = element("div", { className: "along" });
    this.map = element("div");
    const frame = element("div", { className: "frame" }, this.map, this.plot, this.along, this.tip);
    this.root = element("div", { className: "panel" }, element("div", {}, this.title, this.units, this.legend), frame);
    this.canvas.onkeydown = (event) => this.step(event);
    this.canvas.onblur = () => this.leave();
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
    this.canvas.setAttribute("aria-label", `${panel.title}: ${panel.series.map((series) => series.label).join("; ")}. The arrow keys read its values.`);
    const isAcross = ["bars", "network"].includes(panel.kind);
    const units = [panel.kind === "network" ? "" : isAcross ? panel.x_label : panel.y_label, panel.kind === "lines" ? panel.right_label : ""];
    this.units.replaceChildren(...units.map((unit) => element("span", {}, unit === panel.title ? "" : unit)));
    this.along.textContent = isAcross || panel.kind in MAPS || panel.x_label === "Year" ? "" : panel.x_label;
    this.map.replaceChildren(panel.series.length && panel.kind in MAPS ? MAPS[panel.kind](panel) : "");
    this.plot.hidden = !panel.series.length || panel.kind in MAPS;
    if (this.plot.hidden) return;
    const { isNarrow } = this.figure;
    const nameLines = panel.kind === "bars" ? Math.max(...panel.series[0].x.map((name) => barName(name, isNarrow).length)) : 0;
    const room = Math.max(28, 15 * nameLines + 8, (isNumbered(panel) ? 15 : 10) * panel.series.length + 9);
    this.plot.style.height = panel.kind === "bars" ? `${40 + room * panel.series[0].x.length}px` : "";
    const plot = plotOf(panel, this.figure.hidden, this.zoom(), isNarrow);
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

  // Between two points of a line there is nothing to scale an axis by, so such a zoom takes in both.
  zoom() {
    const range = this.figure.zooms.get(this.axis());
    const xs = this.panel.series[0].x;
    if (!range || this.panel.kind !== "lines" || xs.filter((x) => x >= range[0] && x <= range[1]).length > 1) return range;
    const [before, after] = [xs.filter((x) => x <= range[0]), xs.filter((x) => x >= range[1])];
    return [before.length ? Math.max(...before) : range[0], after.length ? Math.min(...after) : range[1]];
  }

  step(event) {
    const isBars = this.panel.kind === "bars";
    const moves = { ArrowRight: 1, ArrowLeft: -1, PageUp: 5, PageDown: -5, End: Infinity, Home: -Infinity, ...(isBars && { ArrowDown: 1, ArrowUp: -1 }) };
    if (event.key === "Escape") this.leave();
    if (!(event.key in moves)) return;
    event.preventDefault();
    const isAlike = (a, b) => (isBars ? a.i === b.i : Math.abs(a.x - b.x) < 0.01);
    const stops = this.points().sort((a, b) => (isBars ? a.i - b.i : a.x - b.x)).filter((one, i, all) => !i || !isAlike(one, all[i - 1]));
    this.stop = Math.max(0, Math.min(stops.length - 1, (this.stop ?? -1) + moves[event.key]));
    if (stops.length) this.point({ offsetX: stops[this.stop].x, offsetY: stops[this.stop].y });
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
    this.tip.classList.toggle("below", this.figure.isNarrow || event.pointerType === "touch");
    const width = this.tip.offsetWidth;
    const left = event.offsetX + (event.offsetX > this.plot.clientWidth / 2 ? -width - 12 : 12);
    this.tip.style.left = `${Math.max(0, Math.min(left, this.plot.clientWidth - width))}px`;
    this.tip.style.top = `${this.panel.kind === "bars" ? event.offsetY + 12 : area.top}px`;
  }

  // Those that are in view, with their places on the canvas.
  points() {
    const { chart, panel } = this;
    const points = chart.data.datasets.flatMap(({ of: series, silent }, set) => {
      const drawn = chart.getDatasetMeta(set).data;
      const middle = (i) => (panel.kind === "histogram" ? (drawn[i].x + drawn[i + 1].x) / 2 : drawn[i].x);
      return silent ? [] : series.y.map((_, i) => ({ series, i, x: middle(i), y: drawn[i].y }));
    });
    const inView = (one) => panel.kind === "bars" || (one.x > chart.chartArea.left - 1 && one.x < chart.chartArea.right + 1);
    return points.filter((one) => one.series.y[one.i] !== null && inView(one));
  }

  // The points that share the year, the bin or the row under the pointer; of many, those closest to it.
  nearest(x, y) {
    const { panel } = this;
    const distance = (one) => (panel.kind === "bars" ? Math.abs(one.y - y) : Math.abs(one.x - x));
    const shown = this.points();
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
    this.dragFrom = this.stop = undefined;
    this.tip.hidden = this.cursor.hidden = true;
  }
}
