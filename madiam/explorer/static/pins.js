// Pinned runs: their lines in the charts of the run that is shown, and their figures beside its own.
"use strict";

// Where a panel has several lines, a pin keeps their colours and is known by its dashes.
const PIN_LOOKS = [
  ["#7B3294", [4, 2]], ["#B8860B", [1, 1.5]], ["#C2185B", [5, 1.5, 1, 1.5]],
  ["#00897B", [9, 2]], ["#5D4037", [2, 2]], ["#3F51B5", [4, 1.5, 1, 1.5, 1, 1.5]],
];

class Pins {
  constructor(listeners) {
    this.listeners = listeners;
    this.all = []; // each has its `source`, and its `run` once that is solved
  }

  get solved() {
    return this.all.filter((pin) => pin.run);
  }

  get isFull() {
    return this.all.length >= PIN_LOOKS.length;
  }

  has(run) {
    return this.solved.some((pin) => isSameRun(pin.run, run));
  }

  add(source, run) {
    const free = PIN_LOOKS.findIndex((_, i) => !this.all.some((pin) => pin.place === i));
    const [colour, lengths] = PIN_LOOKS[free];
    this.all.push({ source: structuredClone(source), run, place: free, letter: "ABCDEF"[free], colour, dashes: [0, lengths] });
  }

  // Those of an address. Runs that are at hand are kept.
  take(sources) {
    const known = new Map(this.solved.map((pin) => [keyOf(pin.source), pin.run]));
    if (isSame(sources.map(keyOf), this.all.map((pin) => keyOf(pin.source)))) return;
    this.all = [];
    sources.slice(0, PIN_LOOKS.length).forEach((source) => this.add(source, known.get(keyOf(source))));
  }

  async solveMissing() {
    for (let pin; (pin = this.all.find((one) => !one.run && !one.asked)); ) {
      pin.asked = true;
      const answer = await fetchRun(pin.source);
      if (answer.status === "offline") return (pin.asked = false);
      Object.assign(pin, answer.status === "solved" ? { run: answer } : { problem: answer.message });
      this.listeners.changed();
    }
  }

  // With its model's name, if the runs on the page have several.
  name(run, shown) {
    const models = new Set([shown, ...this.solved.map((pin) => pin.run)].map((one) => one?.model_title).filter(Boolean));
    return models.size > 1 && run.model_title && !run.name.startsWith(run.model_title) ? `${run.model_title}, ${run.name}` : run.name;
  }

  label(pin, shown) {
    return `${pin.letter}: ${pin.run ? this.name(pin.run, shown) : pin.problem ? `No result. ${pin.problem}` : "Solving\u2026"}`;
  }

  others(run) {
    return this.solved.filter((pin) => !isSameRun(pin.run, run));
  }

  // A pin is drawn wherever its run has the very same quantity. Bars and fans have room for only their first.
  added(view, run) {
    const keys = new Map();
    const panels = view.panels.map((panel) => {
      const own = panel.series.filter((one) => one.meaning).slice(0, panel.kind === "lines" && !panel.series[0]?.band ? undefined : 1);
      const pinned = this.others(run).flatMap((pin) => {
        const [label, theirs] = [this.label(pin, run), pin.run.charts.flatMap((chart) => chart.panels.flatMap((one) => one.series))];
        const shared = own.filter((series) => theirs.some((one) => one.meaning === series.meaning));
        return shared.flatMap((series) => {
          const same = theirs.find((one) => one.meaning === series.meaning);
          if (panel.kind !== "lines") {
            const values = panel.kind === "bars" ? inRowsOf(series, same) : same;
            return [{ ...values, label: `${pin.letter}: ${series.name}`, colour: pin.colour, meaning: undefined }];
          }
          keys.set(pin, { label, colour: pin.colour, dashes: pin.dashes });
          const look = { label: own.length > 1 ? `${pin.letter}: ${series.name}` : label, colour: shared.length > 1 ? series.colour : pin.colour };
          return [{ ...same, ...look, right: series.right, dashes: pin.dashes, role: "pinned", meaning: undefined, tags: own.length > 1 ? [label, series.label] : [label] }];
        });
      });
      return { ...panel, series: [...panel.series, ...pinned] };
    });
    return { ...view, panels, keys: keys.size ? [...keys.values()] : undefined };
  }

  heads(run) {
    return this.others(run).map((pin) => element("th", { className: "n", title: this.label(pin, run) }, swatch(pin, "lines"), pin.letter));
  }

  keyTable(run) {
    const others = this.others(run).map((pin) => pin.run);
    const nameOf = (row) => `${row.label} ${row.unit}`;
    const rows = new Map([run, ...others].flatMap((one) => one.key_figures).map((row) => [nameOf(row), row]));
    const cellsIn = (one, name) => one.key_figures.find((row) => nameOf(row) === name)?.cells ?? ["", "-", ""];
    const columns = [0, 1, 2].filter((i) => run.key_figures.some((row) => row.cells[i]));
    const heading = (i) => (i === 1 && others.length && !run.has_own_headings ? "This run" : run.headings[i]);
    const line = ([name, { label, unit }]) => element(
      "tr", {}, element("th", { scope: "row" }, label, " ", unit && element("small", {}, `(${unit})`)),
      ...columns.map((i) => element("td", { className: i === 1 ? "n own" : "n" }, cellsIn(run, name)[i])),
      ...others.map((one) => element("td", { className: "n" }, cellsIn(one, name)[1])),
    );
    const heads = element("tr", {}, element("th"), ...columns.map((i) => element("th", { className: "n" }, heading(i))), ...this.heads(run));
    return element("table", { className: "key", hidden: !rows.size }, element("thead", {}, heads), element("tbody", {}, ...[...rows].map(line)));
  }

  table(run) {
    const runs = [run, ...this.others(run).map((pin) => pin.run)].map((one) => new Map(one.figures));
    const labels = [...new Set(runs.flatMap((figures) => [...figures.keys()]))];
    const heads = element("tr", {}, element("th"), element("th", { className: "n" }, "This run"), ...this.heads(run));
    const cells = (label) => runs.map((figures) => element("td", { className: "n" }, figures.get(label) ?? "-"));
    const rows = labels.map((label) => element("tr", {}, element("td", { className: "prose" }, label), ...cells(label)));
    return element("table", {}, element("thead", {}, heads), element("tbody", {}, ...rows));
  }

  list(shown) {
    return this.all.map((pin) => {
      const remove = () => {
        this.all.splice(this.all.indexOf(pin), 1);
        this.listeners.changed();
        byId("pin").focus();
      };
      const show = button(this.label(pin, shown), () => pin.run && this.listeners.shown(pin.run), { id: `pin-${pin.letter}`, title: "Go back to this run" });
      show.prepend(swatch(pin, "lines"));
      return element("span", { className: "pin" }, show, button("\u00d7", remove, { id: `unpin-${pin.letter}`, "aria-label": `Unpin ${pin.letter}` }));
    });
  }
}

function isSameRun(a, b) {
  return a.command === b.command && a.saved === b.saved && a.stamp === b.stamp;
}

function inRowsOf(series, other) {
  const pick = (values) => series.x.map((name) => values[other.x.indexOf(name)] ?? null);
  return { ...other, x: series.x, y: pick(other.y), band: other.band?.map(pick) };
}
