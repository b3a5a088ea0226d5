// Figures that can be explored: panels that zoom together, series that switch off, and their data as CSV.

const NARROW = 560; // pixels

function swatch(series, kind) {
  const { colour } = series;
  const isPoint = ["observed", "best"].includes(series.role);
  const isLine = !isPoint && (kind === "lines" || "level" in series);
  const mark = isLine
    ? shape("path", { d: "M0,5H28", stroke: colour, "stroke-width": 2.3, "stroke-dasharray": dashesOf(series.dashes).join(" ") })
    : isPoint
      ? shape("circle", { cx: 5, cy: 5, r: series.role === "best" ? 4.4 : 3, stroke: colour, fill: series.right || series.role === "best" ? "#fff" : colour })
      : shape("rect", { width: 10, height: 10, fill: colour });
  return shape("svg", { class: "swatch", width: isLine ? 28 : 10, "aria-hidden": true }, mark);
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
        const [along, x] = isBin ? [panel.x_label, (edges[0] + edges[1]) / 2] : [["lines", "heatmap"].includes(panel.kind) ? panel.x_label : "", series.x[i]];
        return [panel.title, series.label, along, x, value, unitOf(panel, series), ...edges];
      }),
    ),
  );
  return [["panel", "series", "x_label", "x", "value", "unit", "lower", "upper"], ...rows];
}

// It keeps its zoom and its switches when it is given new data.
class Figure {
  constructor(root) {
    Object.assign(Chart.defaults, { color: "#566470" });
    Chart.defaults.font.family = getComputedStyle(root).fontFamily;
    this.root = root;
    this.paper = matchMedia("print");
    this.paper.onchange = () => this.boxes.forEach((box) => box.chart?.resize());
    new ResizeObserver(() => this.view && root.clientWidth && this.isNarrow !== root.clientWidth < NARROW && requestAnimationFrame(() => this.draw())).observe(root);
    this.hidden = new Set();
    this.zooms = new Map();
    this.boxes = [];
    this.legend = element("div", { className: "legend" });
    this.grid = element("div", { className: "panels" });
    this.hint = element("span", { className: "hint" }, "Drag to zoom");
    this.reset = button("Reset zoom", () => this.zoomTo());
    const tools = element("div", { className: "tools" }, this.hint, this.reset, button("CSV", () => saveCsv(this.view.title, csvRows(this.view)), { title: "Download this chart's data" }));
    root.querySelector("figcaption").before(element("div", { className: "bar" }, this.legend, tools), this.grid);
  }

  draw(view = this.view) {
    this.view = view;
    const { panels } = view;
    this.isNarrow = this.root.clientWidth < NARROW;
    this.reset.hidden = !this.zooms.size;
    this.hint.hidden = !this.reset.hidden || !panels.some((panel) => panel.kind === "lines");
    this.grid.dataset.columns = Math.max(1, Math.min(3, view.columns, panels.length));
    this.grid.classList.toggle("pairs", panels.length > 1 && (panels.every((panel) => panel.kind === "lines") || panels[0].kind === "network"));
    this.boxes.splice(panels.length).forEach((box) => (box.chart?.destroy(), box.root.remove()));
    while (this.boxes.length < panels.length) {
      this.boxes.push(new PanelBox(this));
      this.grid.append(this.boxes.at(-1).root);
    }
    this.drawLegends(panels);
    panels.forEach((panel, i) => this.boxes[i].draw(panel));
  }

  // What most panels have in common is named once, above them all. Jobs and pins go by the view's `keys`.
  drawLegends(panels) {
    const look = (series) => JSON.stringify([series.label, series.colour, series.dashes]);
    const needsName = (series, panel) => !series.tags && (panel.kind === "lines" || panel.series.length > 1);
    const named = (panel) => (panel.kind in MAPS ? [] : [...panel.series.filter((series) => needsName(series, panel)), ...markSeries(panel)]);
    const entries = panels.map((panel) => new Map(named(panel).map((series) => [look(series), [series, panel.kind]])));
    const count = (key) => entries.filter((own) => own.has(key)).length;
    const isCommon = ([key, [series]]) => count(key) > ("level" in series ? panels.length - 1 : panels.length / 2) && entries.some((own) => own.size > 1 || this.view.keys);
    const common = new Map(entries.flatMap((own) => [...own]).filter(isCommon));
    const switches = (list) => list.map(([, [series, kind]]) => this.switchOf(series, kind));
    this.legend.replaceChildren(...(this.view.keys ?? []).map((key) => this.switchOf(key, "lines")), ...switches([...common]));
    entries.forEach((own, i) => {
      const rest = [...own].filter(([key]) => !common.has(key));
      const isLone = [...own.values()].filter(([series]) => series.role !== "best").length === 1;
      const needsNone = isLone && !this.view.keys && rest.length && !panels[i].marks.length && !this.hidden.has(rest[0][1][0].label);
      this.boxes[i].legend.replaceChildren(...switches(needsNone ? [] : rest));
    });
  }

  switchOf(series, kind) {
    const toggle = () => {
      if (!this.hidden.delete(series.label)) this.hidden.add(series.label);
      this.draw();
      this.onchange?.();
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
    this.onchange?.();
  }

  remove() {
    this.boxes.forEach((box) => box.chart?.destroy());
    this.root.remove();
  }
}
