// The form. It holds the question: a file for each group, the parts that are added, and the values that its user gave.
"use strict";

const byId = (id) => document.getElementById(id);
const isSame = (a, b) => JSON.stringify(a) === JSON.stringify(b);

class Form {
  // `moving` is told while a value is being changed, `changed` once the question is new, and `search` of a target.
  constructor(listeners) {
    this.listeners = listeners;
    this.question = { choices: {}, values: {}, parts: [] };
    this.rows = new Map();
    this.shown = { values: {}, idle: [] };
    byId("reset").onclick = () => this.ask({ ...this.question, values: {} });
    byId("filter").oninput = () => this.filter();
  }

  // Whether the controls were built for the files that the question now has.
  get isCurrent() {
    return isSame(this.files, [this.question.choices, this.question.parts]);
  }

  build({ groups, parts, controls, targets = [], shown }) {
    const focused = document.activeElement.id;
    const isMain = ({ group }) => ["model", "scenario"].includes(group);
    const headings = new Map();
    this.files = shown && structuredClone([this.question.choices, this.question.parts]);
    this.stamp = shown?.stamp;
    this.defaults = Object.fromEntries(controls.flatMap((one) => [...Object.entries(one.rivals), [one.key, one.value], [one.years, one.years_value]]));
    this.rows = new Map(controls.map((control) => [control.key, new ROWS[control.kind](this, control)]));
    this.accepted = {};
    byId("choices").replaceChildren(...groups.filter(isMain).map((group) => this.list(group)));
    byId("more-choices").replaceChildren(...groups.filter((group) => !isMain(group)).map((group) => this.list(group)));
    for (const id of ["main-controls", "more-controls"]) byId(id).replaceChildren();
    for (const { control, root } of [...this.rows.values()].filter((row) => !row.control.part)) {
      const name = `${control.main} ${control.heading}`;
      if (!headings.has(name)) {
        headings.set(name, element("fieldset", {}, element("legend", {}, control.heading)));
        byId(control.main ? "main-controls" : "more-controls").append(headings.get(name));
      }
      headings.get(name).append(root);
    }
    if (targets.length) byId("main-controls").querySelector(".control").after(this.finder(targets));
    byId("parts").hidden = !parts.length;
    byId("parts").replaceChildren(element("legend", {}, "Add to the model"), ...parts.flatMap((part) => this.part(part)));
    if (focused) byId(focused)?.focus();
    if (shown) this.dropUnknown(shown.values);
    this.follow(shown ?? { values: {}, idle: [] });
  }

  dropUnknown(known) {
    const unknown = Object.keys(this.question.values).filter((key) => !Object.hasOwn(known, key));
    unknown.forEach((key) => delete this.question.values[key]);
    if (unknown.length) this.say(`Left out, because the model now has no such setting: ${unknown.join(", ")}.`);
  }

  list({ group, chosen, options }) {
    const select = element("select", { id: group }, ...options.map(({ name, title }) => new Option(title, name, false, name === chosen)));
    select.onchange = () => this.choose(group, select.value);
    const about = options.find(({ name }) => name === chosen)?.about;
    return element("div", { className: "choice" }, element("label", { htmlFor: group }, GROUP_NAMES[group]), select, about && element("small", {}, about));
  }

  // A model or a scenario comes as it is defined, or its title would stand above another run. Changes can be put back.
  choose(group, name) {
    const { choices, values, parts } = this.question;
    if (group === "model") return this.ask({ choices: { model: name }, values: {}, parts: [] });
    const goes = (key) => group === "scenario" || key.startsWith(`${group}.`);
    const dropped = Object.keys(values).filter(goes);
    const labels = dropped.filter((key) => this.rows.has(key)).map((key) => this.rows.get(key).control.label);
    const kept = Object.fromEntries(Object.entries(values).filter(([key]) => !goes(key)));
    this.ask({ choices: { ...(group === "scenario" ? { model: choices.model } : choices), [group]: name }, values: kept, parts });
    const modules = group === "scenario" ? Object.keys(choices).filter((one) => !["model", "scenario"].includes(one)) : [];
    const back = button("Put them back", () => this.ask({ choices: { ...choices, [group]: name }, values, parts }), { className: "plain" });
    const names = [...labels, ...modules.map((one) => GROUP_NAMES[one])];
    if (dropped.length || modules.length) this.say(`This choice has reset your changes${names.length ? ":" : ""} ${names.join("; ")}. `, back);
  }

  part({ name, title, about }) {
    const own = [...this.rows.values()].filter((row) => row.control.part === name);
    const box = element("input", { id: `part-${name}`, type: "checkbox", checked: this.question.parts.includes(name) });
    box.onchange = () => {
      const { choices, values, parts } = this.question;
      const kept = Object.entries(values).filter(([key]) => !own.some((row) => row.control.key === key));
      this.ask({ choices, values: Object.fromEntries(kept), parts: [...parts.filter((one) => one !== name), ...(box.checked ? [name] : [])] });
    };
    return [element("div", { className: "control part" }, element("label", { htmlFor: box.id }, title), box, element("small", {}, about)), ...own.map((row) => row.root)];
  }

  finder(targets) {
    const kind = element("select", { id: "target", "aria-label": "The target" }, ...targets.map(({ name, label }) => new Option(label, name)));
    const level = element("input", { id: "target-level", type: "text", inputMode: "decimal", autocomplete: "off", "aria-label": "The target's level" });
    const unit = element("span", { className: "unit" });
    kind.onchange = () => ({ usual: level.value, unit: unit.textContent } = targets[kind.selectedIndex]);
    kind.onchange();
    const search = () => this.listeners.search({ target: kind.value, level: fromText(level.value, { power: 0 }) });
    level.addEventListener("keydown", ({ key }) => key === "Enter" && search());
    const help = element("small", {}, "The lowest price that meets this target, with your other settings as they are.");
    return element("div", { className: "control finder" }, kind, level, unit, button("Find the price", search, { id: "find" }), help);
  }

  say(...words) {
    byId("notice").hidden = !words.length;
    byId("notice").replaceChildren(...words);
  }

  // What the user gave; or else what the last run was solved with, which may follow from another setting or unit.
  value(key) {
    const { values } = this.question;
    return values[key] ?? this.shown.values[key] ?? (key in values ? null : (this.defaults[key] ?? null));
  }

  // One instrument may have several settings, of which only one can be given. A year may carry another with it.
  set(key, value) {
    const { rivals, carries } = this.rows.get(key).control;
    const changes = { [key]: value };
    for (const [rival, usual] of Object.entries(rivals)) changes[rival] = usual === null ? undefined : null;
    const end = this.rows.has(carries) && this.admits(key, value) && this.accepted[carries] + value - this.accepted[key];
    if (end && this.admits(carries, end)) changes[carries] = end;
    this.setAll(changes);
  }

  undo({ key, years, rivals, carries, value }) {
    const end = this.rows.has(carries) && this.accepted[carries] + value - this.accepted[key];
    const carried = end && this.admits(carries, end) ? { [carries]: end === this.defaults[carries] ? undefined : end } : {};
    this.setAll({ ...Object.fromEntries([key, years, ...Object.keys(rivals)].filter(Boolean).map((name) => [name, undefined])), ...carried });
  }

  // A value stays in the question even if the files have the same, as they may be edited at any time.
  setAll(changes) {
    for (const [key, value] of Object.entries(changes)) {
      delete this.shown.values[key];
      if (value === undefined || (value === null && this.defaults[key] === null)) delete this.question.values[key];
      else this.question.values[key] = value;
    }
    this.say();
    this.changed();
  }

  admits(key, value) {
    const [lower, upper] = this.rows.get(key).control.interval;
    return typeof value === "number" && value >= (lower ?? -Infinity) && value <= (upper ?? Infinity);
  }

  take(question) {
    this.question = structuredClone(question);
    this.shown = { values: {}, idle: this.shown.idle };
    this.say();
  }

  ask(question) {
    this.take(question);
    this.changed();
  }

  hold(input, words) {
    this.held = input;
    this.listeners.moving(words);
  }

  changed() {
    this.follow(this.shown);
    this.listeners.changed();
  }

  // `shown` is the server's word on the values that it solves with.
  follow(shown) {
    const { values } = this.question;
    this.shown = structuredClone(shown);
    this.held = undefined;
    byId("reset").hidden = !Object.keys(values).length;
    for (const [key, row] of this.rows) {
      const isGiven = [key, row.control.years, ...Object.keys(row.control.rivals)].some((name) => name in values);
      row.refresh(isGiven, !isGiven && shown.idle.includes(key));
      if (this.admits(key, this.value(key))) this.accepted[key] = this.value(key);
    }
    this.filter();
  }

  filter() {
    const words = byId("filter").value.toLowerCase().split(/\s+/).filter(Boolean);
    for (const one of document.querySelectorAll("aside .control, #more-choices .choice")) {
      const text = `${one.textContent} ${one.querySelector("label")?.title} ${one.closest("fieldset")?.firstChild.textContent}`.toLowerCase();
      one.hidden = !words.every((word) => text.includes(word));
    }
    if (words.length) byId("more").open = Boolean(byId("more").querySelector(":is(.control, .choice):not([hidden])"));
    byId("unfound").hidden = !words.length || Boolean(document.querySelector("aside .control:not([hidden]), #more-choices .choice:not([hidden])"));
  }
}
