// The manual's search. It needs no server: search-data.js holds each section of each page as [page, heading, address, text, weight].
"use strict";

const MOST_PAGES = 15;
const EXCERPT = 200; // characters

function wordsOf(text) {
  return (text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []).map((word) => word.replace(/(?<=\p{L}{3})(?:ing|ed|es|e|s)$/u, ""));
}

// A phrase counts for more than its words, and a title for more than a heading or the text. Every word must occur.
function score([page, heading, , text, weight], wanted) {
  const count = (within, words) => within.split(` ${words} `).length - 1;
  const [inPage, inHeading, inText] = [page, heading, text].map((one) => ` ${wordsOf(one).join("  ")} `);
  if (!wanted.every((word) => count(inPage + inHeading + inText, word))) return 0;
  const of = (words) => 8 * Math.sign(count(inPage, words)) + 4 * Math.sign(count(inHeading, words)) + Math.log2(1 + count(inText, words));
  return weight * (of(wanted.join("  ")) + wanted.reduce((sum, word) => sum + of(word), 0) / (4 * wanted.length));
}

// Pages in order, each by its best section and a little of its others.
function search(query) {
  const [wanted, pages] = [wordsOf(query), new Map()];
  const scored = wanted.length ? SECTIONS.map((section) => [score(section, wanted), section]) : [];
  for (const [points, section] of scored.filter(([points]) => points).sort((a, b) => b[0] - a[0])) {
    const page = pages.get(section[2].split("#")[0]) ?? { points: 0, count: 0, section };
    page.points += points / 3 ** page.count++;
    pages.set(section[2].split("#")[0], page);
  }
  return [...pages.values()].sort((a, b) => b.points - a.points).slice(0, MOST_PAGES).map((page) => page.section);
}

function excerpt(text, query) {
  const at = [query.trim(), ...wordsOf(query)].map((words) => text.toLowerCase().indexOf(words.toLowerCase())).find((place) => place >= 0) ?? 0;
  const start = at < EXCERPT / 3 ? 0 : text.indexOf(" ", at - EXCERPT / 3) + 1;
  return (start ? "\u2026 " : "") + (text.length > start + EXCERPT ? `${text.slice(start, text.lastIndexOf(" ", start + EXCERPT))} \u2026` : text.slice(start));
}

function showResults() {
  const made = (tag, properties, ...children) => {
    const one = Object.assign(document.createElement(tag), properties);
    one.append(...children);
    return one;
  };
  const query = new URLSearchParams(location.search).get("q") ?? "";
  const items = search(query).map(([page, heading, href, text]) =>
    made("li", {}, made("a", { href }, heading ? `${page} \u203a ${heading}` : page), made("p", { className: "context" }, excerpt(text, query))));
  document.querySelector("input[name=q]").value = query;
  const words = items.length ? `Pages with \u201c${query}\u201d` : query ? `No page has \u201c${query}\u201d` : "Type some words into the search box";
  document.getElementById("search-results").replaceChildren(made("h1", {}, words), made("ul", { className: "search" }, ...items));
}

showResults();
