// The panels that are no chart of Chart.js: a heat map, and a network.

const FLOW = "#a0a0a0";
const CONGESTED = "#d55e00";
const LINE_HEIGHT = 12; // pixels, as in labels.py

function heatMap(panel) {
  const head = (text, properties) => element("th", properties, text);
  const across = panel.series[0].x;
  const cell = ([text, fill, ink], row, column) => {
    const best = panel.best.find(([down, across]) => down === row && across === column);
    const made = element("td", best ? { className: "chosen", title: best[2] } : {}, text || "-");
    Object.assign(made.style, { background: fill, color: ink });
    return made;
  };
  return element(
    "table", { className: across.length > 6 ? "heat dense" : "heat" },
    panel.best.length > 0 && element("caption", {}, element("span", { className: "chosen" }), panel.best[0][2]),
    element("colgroup", {}, element("col"), ...across.map(() => element("col"))),
    element("thead", {},
      element("tr", {}, head(panel.right_label, { rowSpan: 2 }), head(panel.x_label, { colSpan: across.length })),
      element("tr", {}, ...across.map((name) => head(name, { scope: "col" })))),
    element("tbody", {}, ...panel.series.map((series, row) => element("tr", {}, head(series.row, { scope: "row" }), ...series.cells.map((one, column) => cell(one, row, column))))),
  );
}

// Places are in percent, so that the map stretches with the page while its words and dots keep their size.
function networkMap({ title, nodes, edges, labels, scale, series, x_label }) {
  const places = new Map(nodes.map(({ name, x, y }) => [name, [100 * x, 100 * (1 - y)]]));
  const widest = Math.max(1, ...edges.map((edge) => edge.flow));
  const id = `arrow${(networkMap.count = (networkMap.count ?? 0) + 1)}`;
  const arrow = (fill, i) => shape("marker", { id: `${id}-${i}`, orient: "auto", markerUnits: "userSpaceOnUse", overflow: "visible" }, shape("path", { d: "M-5,-5L6,0L-5,5z", fill }));
  const lines = edges.flatMap(({ from, to, flow, congested }) => {
    const [[x1, y1], [x2, y2]] = [places.get(from), places.get(to)];
    const start = { x1: `${x1}%`, y1: `${y1}%` };
    const words = shape("title", {}, `${from} to ${to}: ${rounded(flow)} MW${congested ? ", congested" : ""}`);
    return [
      shape("line", { ...start, x2: `${x2}%`, y2: `${y2}%`, stroke: congested ? CONGESTED : FLOW, "stroke-width": 1 + (3.5 * flow) / widest }, words),
      flow > 0 && shape("line", { ...start, x2: `${(x1 + x2) / 2}%`, y2: `${(y1 + y2) / 2}%`, "marker-end": `url(#${id}-${Number(congested)})` }),
    ];
  });
  const dots = nodes.map(({ name, colour, text }) => {
    const [x, y] = places.get(name);
    return shape("circle", { cx: `${x}%`, cy: `${y}%`, r: colour ? 8 : 3.5, fill: colour ?? "#fff", stroke: INK }, shape("title", {}, `${name} ${text}`));
  });
  const names = labels.flatMap(([rows, [right, up]], i) => {
    const [x, y] = places.get(nodes[i].name);
    const gap = (nodes[i].colour ? 11 : 6) / Math.hypot(right, up);
    const top = -up * gap - (LINE_HEIGHT * rows.length * (up + 1)) / 2;
    const look = { x: `${x}%`, y: `${y}%`, dx: right * gap, "text-anchor": ["end", "middle", "start"][right + 1], class: nodes[i].colour ? "valued" : "" };
    return rows.map((words, row) => shape("text", { ...look, dy: top + LINE_HEIGHT * (row + 0.8) }, words));
  });
  const ramp = element("span", { className: "ramp" });
  ramp.style.background = `linear-gradient(to right, ${scale.colours})`;
  const drawing = shape("svg", { role: "img", "aria-label": `${title}: ${names.map((name) => name.textContent).join(", ")}` }, ...[FLOW, CONGESTED].map(arrow), ...lines, ...dots, ...names);
  const key = (colour, text, role) => element("span", {}, swatch({ colour, role, right: true }, "lines"), text);
  const legend = element(
    "div", { className: "legend" },
    nodes.some((node) => node.colour) && element("span", {}, `${series[0].label}: ${scale.ends[0]}`, ramp, `${scale.ends[1]} ${x_label}`),
    edges.length > 0 && key(FLOW, `Flow, up to ${rounded(widest)} MW`),
    edges.some((edge) => edge.congested) && key(CONGESTED, "Congested"),
    nodes.some((node) => !node.colour) && key(INK, "Transit node", "observed"),
  );
  return element("div", {}, legend, element("div", { className: "network" }, drawing));
}
