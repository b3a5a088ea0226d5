// The page's state as its address, so that a link or a reload repeats the view. It reads like the command:
// #model=netzero&scenario=rising_price&part=adaptation&climate.sensitivity=4&pin=(the same for a pinned run)
"use strict";

const GROUP_NAMES = { model: "Model", scenario: "Scenario", climate: "Climate module", damage: "Damage function" };
const NO_SETTINGS = [...Object.keys(GROUP_NAMES), "part", "saved", "pin", "years", "hide"];

function parsed(text) {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function joined(pairs) {
  const escaped = (text) => encodeURIComponent(text).replace(/%(2C|2F|5B|5D|3D)/g, decodeURIComponent);
  return pairs.map(([key, text]) => `${encodeURIComponent(key)}=${escaped(text)}`).join("&");
}

function pairsOf({ saved, question }) {
  if (saved) return [["saved", saved]];
  const asText = (value) => (typeof value === "string" && parsed(value) === value ? value : JSON.stringify(value));
  const values = Object.entries(question.values).map(([key, value]) => [key, asText(value)]);
  return [...Object.entries(question.choices), ...question.parts.map((part) => ["part", part]), ...values];
}

function sourceOf(text) {
  const all = new URLSearchParams(text);
  if (all.has("saved")) return { saved: all.get("saved") };
  const choices = Object.fromEntries([...all].filter(([key]) => Object.hasOwn(GROUP_NAMES, key)));
  const values = Object.fromEntries([...all].filter(([key]) => !NO_SETTINGS.includes(key)).map(([key, value]) => [key, parsed(value)]));
  return choices.model ? { question: { choices, values, parts: all.getAll("part") } } : null;
}

// Two sources of one run have the same key, in whatever order their settings were given.
function keyOf(source) {
  return joined(pairsOf(source).sort(([a], [b]) => a.localeCompare(b)));
}

function readAddress() {
  const all = new URLSearchParams(location.hash.slice(1));
  const years = parsed(all.get("years"));
  return {
    source: sourceOf(location.hash.slice(1)),
    pinned: all.getAll("pin").map(sourceOf).filter(Boolean),
    years: Array.isArray(years) && years.length === 2 && years.every(Number.isFinite) && years[0] < years[1] ? years : undefined,
    hidden: all.getAll("hide"),
  };
}

// A new run is a step that the browser's Back button undoes.
function writeAddress({ source, pinned, years, hidden }) {
  const view = [...(years ? [["years", JSON.stringify(years.map((year) => Number(year.toFixed(1))))]] : []), ...hidden.map((name) => ["hide", name])];
  const hash = `#${joined([...pairsOf(source), ...pinned.map((pin) => ["pin", joined(pairsOf(pin))]), ...view])}`;
  const before = readAddress().source;
  history[before && keyOf(before) !== keyOf(source) ? "pushState" : "replaceState"](null, "", hash);
}
