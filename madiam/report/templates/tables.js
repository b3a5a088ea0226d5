// Tables that sort, and that are split into blocks of columns where the screen or the paper is too narrow.

const PAPER_WIDTH = 660; // pixels: A4 or Letter, less the margins

function columnWidths(table, classes) {
  const box = element("div", { className: `${classes} measured` }, table.cloneNode(true));
  box.firstChild.hidden = false;
  document.body.append(box);
  const widths = [...box.firstChild.rows[0].cells].map((cell) => cell.getBoundingClientRect().width);
  box.remove();
  return widths;
}

// Each block repeats the columns that name a row, or only the first if they would take half of it.
function blocksOf(table, classes, room, keyCount) {
  const widths = columnWidths(table, classes);
  const total = (columns) => columns.reduce((sum, i) => sum + widths[i], 0);
  const all = widths.map((_, i) => i);
  const keys = all.slice(0, keyCount);
  const repeated = total(keys) > room / 2 ? [0] : keys;
  const blocks = [[...keys]];
  for (const i of all.slice(keyCount)) {
    if (i > keyCount && total([...blocks.at(-1), i]) > room) blocks.push([...repeated]);
    blocks.at(-1).push(i);
  }
  return blocks.map((columns) => {
    const copy = Object.assign(table.cloneNode(true), { hidden: false });
    for (const row of copy.rows) row.replaceChildren(...columns.map((i) => row.cells[i]));
    return copy;
  });
}

// Numbers by their size, then words, and blanks last in either direction.
function sortRows(table, column) {
  const heads = [...table.rows[0].cells];
  const sign = heads[column].getAttribute("aria-sort") === "descending" ? 1 : -1;
  heads.forEach((head) => head.removeAttribute("aria-sort"));
  heads[column].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const keyed = [...table.tBodies[0].rows].map((row) => {
    const text = row.cells[column].textContent.trim();
    const value = parseFloat(text.replaceAll(",", ""));
    return { row, text, value, rank: ["", "-"].includes(text) ? 2 : Number.isNaN(value) ? 1 : 0 };
  });
  keyed.sort((a, b) => a.rank - b.rank || sign * (a.rank ? a.text.localeCompare(b.text, "en", { numeric: true }) : a.value - b.value));
  table.tBodies[0].append(...keyed.map(({ row }) => row));
}

// The first table in the box is the whole one. A long table scrolls instead.
function fitTable(box) {
  const [table, ...earlier] = box.children;
  if (!table || box.matches(".long")) return;
  earlier.forEach((block) => block.remove());
  table.hidden = false;
  if (!box.clientWidth || box.scrollWidth <= box.clientWidth) return;
  box.append(...blocksOf(table, box.className, box.clientWidth, Number(box.dataset.keys ?? 1)));
  table.hidden = true;
}

function adoptTable(box) {
  let width;
  new ResizeObserver(() => width !== (width = box.clientWidth) && requestAnimationFrame(() => fitTable(box))).observe(box);
  if (!box.matches(".sortable")) return;
  [...box.querySelectorAll("th")].forEach((head, i) => head.append(element("button", { type: "button", title: "Sort", "data-column": i }, ...head.childNodes)));
  box.onclick = ({ target }) => {
    const { column } = target.closest("th")?.querySelector("button").dataset ?? {};
    if (!column) return;
    sortRows(box.firstElementChild, Number(column));
    fitTable(box);
    box.querySelector(`table:not([hidden]) [data-column="${column}"]`).focus({ preventScroll: true });
  };
}

addEventListener("beforeprint", () => {
  const closed = document.querySelectorAll("details:not([open], .screen)");
  closed.forEach((one) => (one.open = true));
  const copies = [...document.querySelectorAll(".table:not(.paper, details:not([open]) *):has(table)")].map((box) => {
    const blocks = blocksOf(box.firstElementChild, "table paper", PAPER_WIDTH, Number(box.dataset.keys ?? 1));
    box.after(element("div", { className: "table paper" }, ...blocks));
    return box.nextElementSibling;
  });
  const restore = () => {
    copies.forEach((copy) => copy.remove());
    closed.forEach((one) => (one.open = false));
  };
  addEventListener("afterprint", restore, { once: true });
});
