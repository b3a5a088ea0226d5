// The lists and sliders. They hold the question: a file for each group, and the values that differ from those files.
"use strict";

const byId = (id) => document.getElementById(id);
const GROUP_NAMES = { model: "Model", scenario: "Scenario", climate: "Climate module", damage: "Damage function" };

class Form {
  // `moving` is told while a slider is held, `changed` once it is let go, and `chosen` of a new choice of files.
  constructor(listeners) {
    this.listeners = listeners;
    this.question = { choices: {}, values: {} };
    this.rows = new Map();
    byId("reset").onclick = () => {
      this.question.values = {};
      this.changed();
    };
    byId("filter").oninput = () => this.filter();
  }

  build({ groups, controls }, { choices, values }) {
    this.question = { choices: { ...choices }, values: { ...values } };
    const isMain = ({ group }) => ["model", "scenario"].includes(group);
    const focused = document.activeElement.id;
    byId("choices").replaceChildren(...groups.filter(isMain).map((group) => this.list(group)));
    byId("more-choices").replaceChildren(...groups.filter((group) => !isMain(group)).map((group) => this.list(group)));
    this.rows.clear();
    for (const [id, main] of [["main-controls", true], ["more-controls", false]]) {
      const sets = new Map();
      for (const control of controls.filter((one) => one.main === main)) {
        if (!sets.has(control.heading)) sets.set(control.heading, element("fieldset", {}, element("legend", {}, control.heading)));
        sets.get(control.heading).append(this.row(control));
      }
      byId(id).replaceChildren(...sets.values());
    }
    byId(focused)?.focus();
    this.filter();
    this.refresh();
  }

  list({ group, chosen, options, about }) {
    const select = element("select", { id: group }, ...options.map((name) => new Option(name, name, false, name === chosen)));
    select.onchange = () => {
      const { choices, values } = this.question;
      // A new model starts afresh, and a new scenario with its own policy. Assumptions otherwise stay.
      const stays = ([key]) => group !== "model" && !(group === "scenario" ? /^(tax|limits)\./ : new RegExp(`^${group}\\.`)).test(key);
      const others = group === "model" ? {} : choices;
      this.listeners.chosen({ choices: { ...others, [group]: select.value }, values: Object.fromEntries(Object.entries(values).filter(stays)) });
    };
    return element("div", { className: "choice" }, element("label", { htmlFor: group }, GROUP_NAMES[group]), select, about && element("small", { title: about }, about));
  }

  row(control) {
    const { key, kind, stops } = control;
    const id = `set-${key}`;
    const row = { control };
    if (kind === "choice") {
      const names = [...(control.optional ? [""] : []), ...control.options];
      row.field = element("select", { id, onchange: () => this.set(key, row.field.value || null) }, ...names.map((name) => new Option(name, name)));
    } else if (kind === "flag") {
      row.field = element("input", { id, type: "checkbox", onchange: () => this.set(key, row.field.checked) });
    } else {
      row.field = element("input", { id, type: "text", inputMode: "decimal", autocomplete: "off", title: control.range });
      row.field.placeholder = control.otherwise ?? (control.optional ? "none" : "");
      row.field.onchange = () => this.set(key, typed(row.field.value.trim(), control));
    }
    if (stops.length > 1) {
      row.slider = element("input", { type: "range", name: key, max: stops.length - 1, "aria-label": control.label });
      row.slider.oninput = () => {
        row.field.value = stops[row.slider.value];
        this.held = key;
        this.listeners.moving();
      };
      // A slider that is let go where it was picked up reports no change.
      const release = () => this.held === key && this.set(key, stops[row.slider.value]);
      Object.assign(row.slider, { onpointerup: release, onblur: release, onchange: release });
    }
    row.undo = button("\u21ba", () => this.set(key, control.value), { className: "undo", title: "Back to the scenario's value", "aria-label": `Reset ${control.label}` });
    const about = [control.meaning, `${key} ${control.range}`].filter(Boolean).join("\n");
    row.root = element(
      "div", { className: "control", title: about },
      element("label", { htmlFor: id }, control.label), row.undo, row.field, element("span", { className: "unit" }, control.unit),
      row.slider, element("small", {}, control.meaning || key),
    );
    this.rows.set(key, row);
    return row.root;
  }

  value(key) {
    return key in this.question.values ? this.question.values[key] : this.rows.get(key).control.value;
  }

  set(key, value) {
    const { carries } = this.rows.get(key).control;
    const carried = this.rows.get(carries)?.control;
    const end = carried && this.value(carries) + value - this.value(key);
    const changes = carried && typeof value === "number" && end >= carried.stops[0] && end <= carried.stops.at(-1) ? { [carries]: end } : {};
    for (const [name, level] of Object.entries({ [key]: value, ...changes })) {
      if (level === this.rows.get(name).control.value) delete this.question.values[name];
      else this.question.values[name] = level;
    }
    this.changed();
  }

  changed() {
    this.held = undefined;
    this.refresh();
    this.listeners.changed();
  }

  refresh() {
    const { values } = this.question;
    byId("reset").hidden = !Object.keys(values).length;
    for (const [key, { control, field, slider, root }] of this.rows) {
      const value = this.value(key) ?? control.otherwise;
      if (control.kind === "flag") field.checked = Boolean(value);
      else field.value = value ?? "";
      root.classList.toggle("changed", key in values);
      root.classList.toggle("unset", value === null);
      if (!slider) continue;
      // No limit is the loosest one.
      const level = value ?? control.stops.at(key.startsWith("limits.") ? -1 : 0);
      const gaps = control.stops.map((stop) => Math.abs(stop - level));
      slider.value = Math.max(0, gaps.indexOf(Math.min(...gaps)));
      slider.setAttribute("aria-valuetext", value === null ? "none" : `${value} ${control.unit}`);
    }
  }

  filter() {
    const words = byId("filter").value.toLowerCase();
    for (const { control, root } of this.rows.values()) {
      root.hidden = !control.main && !`${control.key} ${control.label} ${control.meaning}`.toLowerCase().includes(words);
    }
  }
}

// What is no plain number, such as 1,5, goes on as text, so that it is refused and not guessed at.
function typed(text, control) {
  if (!text) return control.optional ? null : control.value;
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) && Number.isFinite(Number(text)) ? Number(text) : text;
}
