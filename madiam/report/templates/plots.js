// A panel of report/views.py as a configuration of Chart.js.

const INK = "#222222";
const DASHES = { "--": [7, 4], ":": [2, 3], "-.": [8, 3, 2, 3] };
const MOST_BARS_NUMBERED = 30;
const MARK_DASHES = ["--", ":", "-."];

// By name, or as matplotlib's offset and lengths.
function dashesOf(dashes) {
  return Array.isArray(dashes) ? dashes[1].map((length) => 1.8 * length) : (DASHES[dashes] ?? []);
}

function markSeries(panel) {
  return panel.marks.map(([label, level], i) => ({ label, level, colour: INK, dashes: MARK_DASHES[i % 3] }));
}

function lineSets(series, panel) {
  const points = (values) => series.x.map((x, i) => ({ x, y: panel.log && !series.right && values[i] <= 0 ? null : values[i] }));
  const isObserved = series.role === "observed";
  const common = { yAxisID: series.right ? "right" : "y", stepped: series.steps ? "before" : false, of: series };
  const line = {
    ...common,
    data: points(series.y),
    borderColor: series.colour,
    backgroundColor: isObserved && series.right ? "#ffffff" : series.colour,
    borderWidth: isObserved ? 1 : panel.series.length > 16 && series.role === undefined && series.tags ? 1 : series.role ? 1.8 : 2.3,
    borderDash: dashesOf(series.dashes),
    showLine: !isObserved,
    pointRadius: isObserved || series.markers ? 2.8 : 0,
    order: series.role ? 2 : 1,
  };
  if (series.role === "best") return [{ ...line, showLine: false, pointRadius: 7, backgroundColor: "transparent", clip: 9, order: 0 }];
  const edge = (values, fill) => ({
    ...common, data: points(values), fill, backgroundColor: series.colour + (series.role ? "1c" : "33"),
    borderWidth: 0, pointRadius: 0, order: 3, silent: true,
  });
  return series.band ? [line, edge(series.band[0], false), edge(series.band[1], "-1")] : [line];
}

function barSets(series) {
  const data = series.y.map((value, i) => (series.band ? [series.band[0][i], series.band[1][i]] : value));
  return [{ data, backgroundColor: series.colour, maxBarThickness: 26, of: series }];
}

function histogramSets(series, panel) {
  const data = series.x.map((x, i) => ({ x, y: series.y[Math.min(i, series.y.length - 1)] }));
  const backgroundColor = series.colour + (panel.series.length > 1 ? "80" : "d9");
  return [{ data, backgroundColor, stepped: "before", fill: "origin", borderWidth: 0, pointRadius: 0, pointHoverRadius: 0, of: series }];
}

// At a space, or within a setting's name after a point or an underscore.
function barName(text, isNarrow) {
  const width = isNarrow ? 20 : 34;
  return text.match(new RegExp(`\\S.{0,${width - 1}}(?=\\s|$|(?<=[a-z][._]))|\\S{${width}}`, "g")) ?? [""];
}

// Chart.js would label too few, or too many, of the ticks within a power of ten.
function roundLogTicks(scale) {
  const decades = Math.log10(scale.max / scale.min);
  if (!(decades > 0.6 && decades < Infinity)) return;
  const leading = decades > 2.5 ? [1] : [1, 2, 5];
  scale.ticks = [];
  for (let power = Math.floor(Math.log10(scale.min)); power <= Math.log10(scale.max); power += Math.ceil(decades / 6)) {
    for (const value of leading.map((digit) => Number(`${digit}e${power}`))) {
      if (value >= scale.min && value <= scale.max) scale.ticks.push({ value });
    }
  }
}

// Steps that people count in, so that 2050 and 2100 are among the years named.
function roundTicks(scale) {
  const least = (scale.max - scale.min) / Math.max(3, Math.min(6, scale.chart.width / 75));
  if (!(least > 0)) return;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * [1, 2, ...(power === 10 ? [2.5] : []), 5, 10].find((digit) => digit * power >= least);
  const first = Math.ceil(scale.min / step - 1e-9);
  scale.ticks = Array.from({ length: Math.floor(scale.max / step + 1e-9) - first + 1 }, (_, i) => ({ value: (first + i) * step }));
}

function numberAxis({ log = false, levels = [], ...more } = {}) {
  return {
    type: log ? "logarithmic" : "linear",
    border: { display: Boolean(more.bounds) },
    ticks: { callback: (value) => rounded(value, 7), maxTicksLimit: more.bounds ? 12 : 7, maxRotation: 0, autoSkipPadding: 12, includeBounds: false },
    grid: { color: ({ tick }) => (tick?.value === 0 ? "#aab3bb" : "#e9ecef") },
    afterBuildTicks: log ? roundLogTicks : more.bounds ? roundTicks : undefined,
    ...(levels.length ? { suggestedMin: Math.min(...levels), suggestedMax: Math.max(...levels) } : {}),
    ...more,
  };
}

// On paper nothing can be pointed at, so a few bars carry their numbers.
function isNumbered(panel) {
  return panel.kind === "bars" && panel.series.length * panel.series[0].x.length <= MOST_BARS_NUMBERED;
}

function scalesOf(panel, marks, zoom, isNarrow) {
  const values = { log: panel.log, levels: [...marks.map((mark) => mark.level), ...panel.covers] };
  const bottom = { bounds: "data", grid: { drawOnChartArea: false }, min: zoom?.[0], max: zoom?.[1] };
  if (panel.kind === "bars") {
    const names = panel.series[0].x;
    const ticks = { autoSkip: false, callback: (i) => barName(names[i], isNarrow) };
    const x = numberAxis({ ...values, beginAtZero: !panel.series[0].band, grace: isNumbered(panel) ? "30%" : 0, min: zoom?.[0], max: zoom?.[1] });
    return { x, y: { type: "category", ticks, grid: { display: false } } };
  }
  if (panel.kind === "histogram") {
    return { x: numberAxis({ ...values, ...bottom }), y: numberAxis({ beginAtZero: true }) };
  }
  const hasNames = typeof panel.series[0].x[0] === "string";
  const scales = {
    x: hasNames ? { type: "category" } : numberAxis(bottom),
    y: numberAxis(values),
  };
  if (panel.series.some((series) => series.right)) {
    scales.right = numberAxis({ position: "right", grid: { drawOnChartArea: false } });
  }
  return scales;
}

function plotOf(panel, hidden, zoom, isNarrow) {
  const sets = { lines: lineSets, bars: barSets, histogram: histogramSets }[panel.kind];
  const marks = markSeries(panel).filter((mark) => !hidden.has(mark.label));
  const datasets = panel.series.filter((series) => !(series.tags ?? [series.label]).some((name) => hidden.has(name))).flatMap((series) => sets(series, panel));
  return {
    type: panel.kind === "bars" ? "bar" : "line",
    data: { datasets, labels: panel.kind === "bars" ? panel.series[0].x.map((_, i) => String(i)) : [] },
    options: {
      animation: false,
      maintainAspectRatio: false,
      devicePixelRatio: Math.max(2, window.devicePixelRatio), // for print
      events: [],
      indexAxis: panel.kind === "bars" ? "y" : "x",
      layout: { padding: panel.series.some((series) => series.role === "best") ? { right: 9, top: 9 } : { right: 6, top: 4 } },
      scales: scalesOf(panel, marks, zoom, isNarrow),
      plugins: { legend: { display: false }, tooltip: { enabled: false }, rules: { marks, upright: panel.kind !== "lines", numbered: isNumbered(panel) } },
    },
    plugins: [RULES],
  };
}

// The rounding of the tables, as in formatting.alike: a short bar gets no more decimals than the longest.
function barDigits(values, isLog) {
  const size = Math.max(...values.map(Math.abs));
  const decimals = size >= 1000 || values.every((value) => value % 1 === 0) ? 0 : size >= 10 ? 1 : Math.max(2, 1 - Math.floor(Math.log10(size)));
  if (isLog || decimals > 5 || size >= 1e9) return (value) => rounded(value, 3);
  const format = { minimumFractionDigits: decimals, maximumFractionDigits: decimals, useGrouping: size >= 1e4, signDisplay: "negative" };
  return (value) => value.toLocaleString("en", format);
}

// Reference levels, the numbers of bars, and the central value of a bar that spans a range.
const RULES = {
  id: "rules",
  afterDatasetsDraw(chart, _, { marks, upright, numbered }) {
    const { ctx, chartArea: area, scales } = chart;
    const rule = (dashes, x0, y0, x1, y1) => {
      if (x0 < area.left - 1 || x0 > area.right + 1 || y0 < area.top - 1 || y0 > area.bottom + 1) return;
      ctx.save();
      Object.assign(ctx, { strokeStyle: INK, lineWidth: 1 });
      ctx.setLineDash(dashesOf(dashes));
      ctx.beginPath();
      ctx.moveTo(x0, y0);
      ctx.lineTo(x1, y1);
      ctx.stroke();
      ctx.restore();
    };
    for (const { level, dashes } of marks) {
      const at = scales[upright ? "x" : "y"].getPixelForValue(level);
      if (upright) rule(dashes, at, area.top, at, area.bottom);
      else rule(dashes, area.left, at, area.right, at);
    }
    if (chart.config.type !== "bar") return;
    const digits = barDigits(chart.data.datasets.flatMap(({ of: series }) => series.y), scales.x.type === "logarithmic");
    chart.data.datasets.forEach(({ of: series }, set) => {
      chart.getDatasetMeta(set).data.forEach((bar, i) => {
        const at = scales.x.getPixelForValue(series.y[i]);
        if (series.y[i] === null || at < area.left || at > area.right) return;
        if (series.band) return rule("-", at, bar.y - bar.height / 2, at, bar.y + bar.height / 2);
        if (!numbered) return;
        const side = series.y[i] < 0 ? -1 : 1;
        ctx.save();
        Object.assign(ctx, { fillStyle: INK, font: `11px ${Chart.defaults.font.family}`, textBaseline: "middle", textAlign: side < 0 ? "right" : "left" });
        ctx.fillText(digits(series.y[i]), at + 3 * side, bar.y);
        ctx.restore();
      });
    });
  },
};
