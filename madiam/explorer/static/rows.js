// One setting's control. The form holds each value as the config has it, and only the box is in percent.
"use strict";

const LEAST_SLIDE = 6; // pixels that a finger moves sideways before a slider follows it

function asText(value, { power }) {
  return typeof value === "number" ? String(Number((value * 10 ** power).toPrecision(12))) : (value ?? "");
}

// What is no plain number, such as 1,5, goes on as text, so that it is refused and not guessed at.
function fromText(text, { power }) {
  const plain = text.trim().replace("\u2212", "-").replace(power ? /\s*%$/ : /$/, "");
  const isNumber = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) && Number.isFinite(Number(plain));
  return isNumber ? Number((plain / 10 ** power).toPrecision(15)) : text.trim();
}

// From the first key until Enter, the answer on the page is that of another value.
function numberBox(form, properties, commit) {
  const box = element("input", { type: "text", inputMode: "decimal", autocomplete: "off", ...properties });
  const done = () => form.held === box && commit();
  box.oninput = () => form.hold(box, "Press Enter to solve");
  box.onblur = done;
  box.onkeydown = ({ key }) => {
    if (key === "Enter") done();
    if (key === "Escape" && form.held === box) form.changed();
  };
  return box;
}

class Row {
  constructor(form, control) {
    Object.assign(this, { form, control, id: `set-${control.key}` });
    const undo = button("\u21ba", () => (form.undo(control), this.field.focus()), { className: "undo", title: "Back to the scenario's value", "aria-label": `Reset ${control.label}` });
    const [field, ...below] = this.build();
    this.field = field;
    field.setAttribute("aria-describedby", `${this.id}-help`);
    this.root = element(
      "div", { className: `control ${control.kind}-control` },
      element("label", { htmlFor: this.id, title: control.key }, control.label), undo, field,
      control.kind === "number" && element("span", { className: "unit" }, control.unit),
      ...below, element("small", { id: `${this.id}-help` }, control.help),
    );
  }

  refresh(isChanged, isIdle) {
    this.root.classList.toggle("changed", isChanged);
    this.root.classList.toggle("idle", isIdle);
    this.root.title = isIdle ? "This has no effect with the present settings." : "";
    this.show(this.form.value(this.control.key));
    this.root.querySelectorAll("input, select").forEach((input) => (input.disabled = isIdle));
  }
}

class FlagRow extends Row {
  build() {
    return [element("input", { id: this.id, type: "checkbox", onchange: () => this.form.set(this.control.key, this.field.checked) })];
  }

  show(value) {
    this.field.checked = Boolean(value);
  }
}

class ChoiceRow extends Row {
  build() {
    const { key, optional, options } = this.control;
    this.options = [...(optional ? [[null, "none"]] : []), ...options];
    const onchange = () => this.form.set(key, this.options[this.field.selectedIndex][0]);
    return [element("select", { id: this.id, onchange }, ...this.options.map(([name, title]) => new Option(title, name ?? "")))];
  }

  show(value) {
    this.field.selectedIndex = this.options.findIndex(([name]) => name === value);
  }
}

class NumberRow extends Row {
  build() {
    const { form, control } = this;
    const commit = () => {
      if (this.field.value.trim()) return form.set(control.key, fromText(this.field.value, control));
      return control.optional && control.value !== null ? form.set(control.key, null) : form.undo(control);
    };
    return [numberBox(form, { id: this.id }, commit), control.stops.length > 1 && this.buildSlider()];
  }

  buildSlider() {
    const { form, control } = this;
    const slider = (this.slider = element("input", { type: "range", name: control.key, max: control.stops.length - 1, "aria-label": control.label }));
    // A finger that lands on a slider may only want to scroll.
    let finger;
    slider.addEventListener("pointerdown", (event) => (finger = event.pointerType === "touch" && event));
    slider.addEventListener("keydown", () => (finger = false));
    slider.onpointermove = ({ clientX, clientY }) => {
      if (finger && Math.abs(clientX - finger.clientX) > Math.max(LEAST_SLIDE, Math.abs(clientY - finger.clientY))) finger = false;
    };
    slider.oninput = () => {
      if (finger) return this.show(form.value(control.key));
      this.field.value = asText(control.stops[slider.value], control);
      form.hold(slider, "Let go to solve");
    };
    // A slider that is let go where it was picked up reports no change.
    const release = () => form.held === slider && form.set(control.key, control.stops[slider.value]);
    return Object.assign(slider, { onpointerup: release, onblur: release, onchange: release });
  }

  show(value) {
    const { control, field, slider, form } = this;
    const hasPath = Object.keys(control.rivals).some((key) => Array.isArray(form.value(key)));
    field.value = asText(value, control);
    field.placeholder = hasPath ? "by year" : control.empty;
    this.root.classList.toggle("unset", value === null);
    if (!slider) return;
    // No limit is the loosest one.
    const level = value ?? control.stops.at(control.key.startsWith("limits.") ? -1 : 0);
    const gaps = control.stops.map((stop) => Math.abs(stop - level));
    slider.value = Math.max(0, gaps.indexOf(Math.min(...gaps)));
    slider.setAttribute("aria-valuetext", value === null ? field.placeholder : `${field.value} ${control.unit}`);
  }
}

// An instrument that is given year by year, such as a cap: a switch, and a line for each of its years.
class PathRow extends Row {
  build() {
    this.points = element("div", { className: "points" });
    const onchange = () => this.setPath(...(this.field.checked ? this.control.first : [null, null]));
    return [element("input", { id: this.id, type: "checkbox", onchange }), this.points];
  }

  setPath(years, levels) {
    this.form.setAll({ [this.control.years]: years, [this.control.key]: levels });
  }

  // The boxes are kept while their number stays, so that the focus is not lost.
  show(levels) {
    const years = this.form.value(this.control.years);
    const count = Array.isArray(years) && Array.isArray(levels) ? Math.max(years.length, levels.length) : 0;
    this.field.checked = count > 0;
    if (count !== this.boxes?.length) this.buildPoints(count);
    this.boxes.forEach(([year, level], i) => ([year.value, level.value] = [years[i] ?? "", levels[i] ?? ""]));
  }

  buildPoints(count) {
    const { form, control } = this;
    const typed = () => [0, 1].map((side) => this.boxes.map((pair) => fromText(pair[side].value, { power: 0 })));
    const edit = (change) => () => (this.setPath(...typed().map(change)), this.field.focus());
    const box = (what, i) => numberBox(form, { "aria-label": `${control.label}: ${what} ${i + 1}` }, () => this.setPath(...typed()));
    this.boxes = Array.from({ length: count }, (_, i) => [box("year", i), box("level", i)]);
    const remove = (i) => count > 1 && button("\u00d7", edit((list) => list.filter((_, j) => j !== i)), { className: "plain", "aria-label": `Remove year ${i + 1}` });
    const lines = this.boxes.map(([year, level], i) => element("div", {}, "In", year, level, element("span", { className: "unit" }, control.unit), remove(i)));
    const add = button("Add a year", edit((list, side) => [...list, side ? list.at(-1) : Number(list.at(-1)) + 10]), { className: "plain" });
    this.points.replaceChildren(...lines, count ? add : "");
  }
}

const ROWS = { flag: FlagRow, choice: ChoiceRow, number: NumberRow, path: PathRow };
