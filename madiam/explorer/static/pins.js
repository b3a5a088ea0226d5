// Pinned runs: their lines in the charts of the run that is shown, and their figures beside its own.
"use strict";

const PIN_COLOURS = ["#7B3294", "#B8860B", "#C2185B", "#00897B", "#5D4037", "#3F51B5"];

class Pins {
  constructor(listeners) {
    this.listeners = listeners;
    this.all = [];
  }

  canTake(run) {
    return this.all.length < PIN_COLOURS.length && !this.all.some((pin) => pin.run.command === run.command && pin.run.saved === run.saved);
  }

  add(run) {
    const free = PIN_COLOURS.findIndex((colour) => !this.all.some((pin) => pin.colour === colour));
    const { model, scenario, ...groups } = run.question?.choices ?? {};
    const changes = Object.entries({ ...groups, ...run.question?.values }).map(([key, value]) => `${key}=${value}`);
    const name = run.saved ?? [model, scenario, ...changes].filter(Boolean).join(" ");
    this.all.push({ run, colour: PIN_COLOURS[free], letter: "ABCDEF"[free], name });
    this.listeners.changed();
  }

  // A pin is drawn for the first line on each axis, where its run has the very same quantity.
  added(view, run) {
    const others = this.all.filter((pin) => pin.run.id !== run.id);
    const panels = view.panels.map((panel) => {
      const firsts = [false, true].map((right) => panel.series.find((one) => one.meaning && Boolean(one.right) === right)).filter(Boolean);
      const isAlone = panel.series.filter((one) => one.meaning).length === 1;
      const pinned = others.flatMap((pin) =>
        firsts.flatMap((own) => {
          const theirs = pin.run.charts.flatMap((chart) => chart.panels.flatMap((one) => one.series)).find((one) => one.meaning === own.meaning);
          const label = isAlone ? `${pin.letter}: ${pin.name}` : `${pin.letter}: ${own.name}`;
          const look = { label, colour: pin.colour, right: own.right, dashes: own.right ? ":" : "-.", band: undefined, meaning: undefined };
          return theirs ? [{ ...theirs, ...look, role: isAlone ? "pinned" : "pinned line" }] : [];
        }),
      );
      return { ...panel, series: [...panel.series, ...pinned] };
    });
    return { ...view, panels };
  }

  table(run) {
    const runs = [run, ...this.all.map((pin) => pin.run)].map((one) => new Map(one.figures));
    const labels = [...new Set(runs.flatMap((figures) => [...figures.keys()]))];
    const heads = ["", "This run", ...this.all.map((pin) => pin.letter)].map((name, i) => element("th", { className: i ? "n" : "" }, name));
    const cells = (label) => runs.map((figures) => element("td", { className: "n" }, figures.get(label) ?? "-"));
    const rows = labels.map((label) => element("tr", {}, element("td", {}, label), ...cells(label)));
    return element("table", {}, element("thead", {}, element("tr", {}, ...heads)), element("tbody", {}, ...rows));
  }

  list() {
    const item = (pin) => {
      const remove = () => {
        this.all.splice(this.all.indexOf(pin), 1);
        this.listeners.changed();
      };
      const show = button(`${pin.letter}: ${pin.name}`, () => this.listeners.shown(pin.run), { title: "Go back to this run" });
      show.prepend(swatch({ colour: pin.colour, dashes: "--" }, "lines"));
      return element("span", { className: "pin" }, show, button("\u00d7", remove, { "aria-label": `Unpin ${pin.letter}` }));
    };
    const note = `Up to ${PIN_COLOURS.length} runs. A line is drawn only where its unit, baseline and price year are those of the chart.`;
    return [element("b", {}, "Pinned"), ...this.all.map(item), element("small", {}, note)];
  }
}
