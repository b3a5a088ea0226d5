// Making elements, numbers and files. Text is only ever added as text, never as markup.
"use strict";

function element(tag, properties = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.includes("-") || name === "role") made.setAttribute(name, value);
    else made[name] = value;
  }
  made.append(...children.filter((child) => child || child === 0));
  return made;
}

function shape(tag, attributes = {}, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children.filter(Boolean));
  return made;
}

function button(text, onclick, properties = {}) {
  return element("button", { type: "button", onclick, ...properties }, text);
}

// A setting, as in study.until=2100 or time.horizon, is set as code. A line does not break between a number and its degrees.
const SET_APART = /((?<![\w/.])\+?(?:[a-z_][\w.]*=[^\s;]*[^\s,;.:)]|[a-z_]{2,}(?:\.[a-z_]\w+)+)|\d \u00b0C)/;

function typeset(text) {
  const apart = (piece) => (/^\d/.test(piece) ? element("span", { className: "whole" }, piece) : element("code", {}, piece));
  return text.split(SET_APART).map((piece, i) => (i % 2 ? apart(piece) : piece));
}

function rounded(value, digits = 4) {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e7)) return Number(value.toPrecision(digits)).toExponential();
  return String(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

// A spreadsheet would run text that starts like a formula.
function csvCell(value) {
  if (typeof value !== "string") return value ?? "";
  return `"${value.replace(/^(?=\s*[=+\-@]|[\t\r])/, "'").replaceAll('"', '""')}"`;
}

function saveFile(name, blob) {
  const link = element("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

// The mark at the start tells a spreadsheet that "°C" is UTF-8.
function saveCsv(title, rows) {
  const name = title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "_").replace(/^_|_$/g, "").slice(0, 60) || "chart";
  const text = rows.map((row) => row.map(csvCell).join(",") + "\n").join("");
  saveFile(`${name}.csv`, new Blob(["\ufeff", text], { type: "text/csv" }));
}
