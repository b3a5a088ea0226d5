// The page: it asks for each run, and shows only the answer to the latest question.
"use strict";

const PROBLEMS = {
  infeasible: "No policy can meet this",
  failed: "No answer was found",
  refused: "These settings cannot be used",
  offline: "The explorer is not running",
};
const figures = [];
let ticket = 0; // of the latest question. Whatever comes back for an earlier one is dropped
let source = null; // of the run that is shown or asked for: a question, or the path of a saved run
let shown = null;
let lastStatus;
let onceSolved = []; // what was clicked while the answer was on its way

const form = new Form({ moving: wait, changed: solve, search });
const pins = new Pins({ changed: () => (remember(), draw()), shown: (run) => restore(run, wait("Opening\u2026")) });

function setState(state, words) {
  document.body.dataset.state = state;
  byId("status").textContent = words;
  document.body.classList.toggle("detached", Boolean(source?.saved) && state !== "solving" && !shown?.question);
  byId("problem").hidden = state !== "problem";
  byId("result").hidden = !shown;
  byId("result").inert = state !== "solved";
  byId("download").disabled = byId("compare").disabled = state === "problem";
  byId("copy").disabled = state !== "solved" || !shown.command;
  showPinButton();
}

// It is never disabled, or it would lose the focus.
function showPinButton() {
  const { state } = document.body.dataset;
  const isPinned = state === "solved" && pins.has(shown);
  byId("pin").textContent = isPinned ? "Pinned" : pins.isFull ? "No room for more pins" : "Pin this run";
  byId("pin").setAttribute("aria-disabled", isPinned || pins.isFull || state === "problem");
}

function wait(words) {
  setState("solving", words);
  return ++ticket;
}

function remember() {
  const { zooms, hidden } = figureAt(0);
  if (source) writeAddress({ source, pinned: pins.all.map((pin) => pin.source), years: zooms.get("Year"), hidden: [...hidden] });
}

async function solve({ isRetry = false } = {}) {
  const mine = wait("Solving\u2026");
  source = { question: form.question };
  remember();
  if (!form.isCurrent && !(await buildForm({ ...form.question, values: {} }, mine))) return;
  remember();
  const answer = await ask("solve", form.question, { page: PAGE, ticket: mine }, (lines) => {
    if (mine !== ticket || !shown) return;
    setState("comparing", `${lines.message}\u2026`);
    drawChart(lines, 0);
  });
  if (mine !== ticket) return;
  if (answer.stamp && answer.stamp !== form.stamp && !isRetry) {
    form.files = undefined;
    form.say("A config file has been edited, and the controls now have its values.");
    return solve({ isRetry: true });
  }
  if (answer.shown) form.follow(answer.shown);
  show(answer);
}

async function search(target) {
  const mine = wait("Searching for the price, which takes several solves\u2026");
  const found = await ask("target", { ...form.question, ...target }, { page: PAGE, ticket: mine });
  if (mine !== ticket) return;
  if (found.status !== "found") return show({ ...found, isSearch: true });
  form.set(found.key, found.value);
  form.say(found.message);
}

// Returns whether the controls are now those of the question.
async function buildForm(question, mine) {
  const made = await call("form", { ...question, page: PAGE, ticket: mine });
  if (mine !== ticket) return false;
  if (made.groups) form.build(made);
  if (made.status) show({ ...made, isLost: !made.groups && made.status !== "offline" });
  return !made.status;
}

// A run that is already solved: the controls follow it where they can.
async function restore(run, mine) {
  if (mine !== ticket) return;
  source = run.saved ? { saved: run.saved } : run.question ? { question: structuredClone(run.question) } : source;
  remember();
  if (run.question) {
    form.take(run.question);
    if (!(await buildForm(run.question, mine))) return;
    if (run.shown) form.follow(run.shown); // a config file may have been edited since
  }
  show(run);
}

async function openSaved(path) {
  const mine = wait("Opening\u2026");
  restore({ saved: path, ...(await call("open", { path })) }, mine);
}

async function openAddress() {
  const address = readAddress();
  const { zooms, hidden } = figureAt(0);
  pins.take(address.pinned);
  zooms.clear();
  hidden.clear();
  if (address.years) zooms.set("Year", address.years);
  address.hidden.forEach((name) => hidden.add(name));
  if (address.source?.saved) return openSaved(address.source.saved);
  return address.source ? form.ask(address.source.question) : startAfresh();
}

async function startAfresh() {
  const first = await call("start");
  return first.choices ? form.ask(first) : show(first);
}

function show(answer) {
  const clicked = onceSolved.splice(0);
  lastStatus = answer.status;
  shown = answer.status === "solved" ? answer : null;
  if (shown) {
    setState("solved", shown.saved ? `Saved run ${shown.saved}` : `Solved in ${shown.seconds.toFixed(1)} s`);
    clicked.forEach((work) => work());
  } else {
    const { key, end, value } = answer.reachable ?? {};
    const remedies = [
      !answer.isSearch && form.rows.has(key) && button(`Use the ${end} limit, ${value} ${form.rows.get(key).control.unit}`, () => form.set(key, value)),
      answer.isSearch && button("Back to the run", () => solve()),
      answer.isLost && button("Start afresh", startAfresh),
    ];
    const words = element("p", {}, ...typeset(answer.message ?? "Move a setting to solve again."));
    byId("problem").replaceChildren(element("h2", {}, PROBLEMS[answer.status] ?? PROBLEMS.failed), words, ...remedies.filter(Boolean));
    setState("problem", answer.saved ? `Saved run ${answer.saved} has no result` : "No result");
  }
  draw();
  pins.solveMissing();
}

function bullets(lines) {
  return element("ul", {}, ...lines.map((line) => element("li", {}, ...typeset(line))));
}

function draw() {
  const focused = document.activeElement.id;
  byId("pins").hidden = !pins.all.length;
  byId("pinned").replaceChildren(...pins.list(shown));
  if (focused) byId(focused)?.focus({ preventScroll: true });
  showPinButton();
  const run = shown;
  if (!run || document.body.dataset.state !== "solved") return;
  const count = run.warnings.length;
  document.title = `${run.title} \u00b7 madiam explorer`;
  byId("title").textContent = run.title;
  byId("finding").replaceChildren(...typeset(run.finding));
  byId("changes").textContent = run.changes.length ? `Changed from the scenario. ${run.changes.join(". ")}.` : "";
  byId("verdict").textContent = run.verdict;
  byId("command").textContent = run.command;
  Object.assign(byId("warned"), { hidden: !count, textContent: `${count} warning${count > 1 ? "s" : ""}` });
  byId("warnings").hidden = !count;
  byId("warnings").replaceChildren(element("h2", {}, "Warnings"), bullets(run.warnings));
  for (const [id, lines] of [["answer", run.answer], ["notes", run.notes]]) {
    byId(id).hidden = !lines.length;
    byId(id).lastChild.replaceChildren(bullets(lines));
  }
  for (const [id, table] of [["key-figures", pins.keyTable(run)], ["figures", pins.table(run)]]) {
    byId(id).replaceChildren(table);
    fitTable(byId(id));
  }
  figures.splice(run.charts.length).forEach((figure) => figure.remove());
  byId("more-charts").hidden = run.charts.length < 2;
  drawChart(run, 0);
  if (byId("more-charts").open) drawMoreCharts();
}

function drawMoreCharts() {
  shown?.charts.forEach((_, i) => i && drawChart(shown, i));
}

function figureAt(i) {
  if (!figures[i]) {
    const root = element("figure", { className: "chart" }, element("h2"), element("figcaption"));
    byId(i ? "more-charts" : "first-chart").append(root);
    figures[i] = Object.assign(new Figure(root), { onchange: i ? undefined : remember });
  }
  return figures[i];
}

function drawChart(run, i) {
  const [figure, view] = [figureAt(i), run.charts[i]];
  const titles = (one) => String(one.panels.map((panel) => panel.title));
  if (figure.view && titles(figure.view) !== titles(view) && figure.zooms.size) figure.zoomTo();
  if (run.title) Object.assign(figure.root.querySelector("h2"), { textContent: view.title, hidden: !i && run.title.toLowerCase().includes(view.title.toLowerCase()) });
  figure.root.querySelector("figcaption").textContent = view.caption;
  figure.draw(pins.added(view, run));
}

// A click while a number is being typed or solved is meant for its answer.
function whenSolved(work) {
  if (document.body.dataset.state === "solved") return work();
  if (document.body.dataset.state !== "problem" && !onceSolved.includes(work)) onceSolved.push(work);
  form.held?.blur();
}

// A button says what became of its click, and then goes back to its own words.
function action(id, busy, done, work) {
  const words = byId(id).textContent;
  const run = async () => {
    byId(id).textContent = busy;
    try {
      await work();
      byId(id).textContent = done;
    } catch (error) {
      byId(id).textContent = "That failed";
      byId("status").textContent = error.message;
    }
    setTimeout(() => (byId(id).textContent = words), 1500);
  };
  byId(id).onclick = () => whenSolved(run);
}

action("copy", "Copying\u2026", "Copied", async () => {
  byId("repeat").open = true;
  await navigator.clipboard.writeText(shown.command);
});

action("download", "Preparing\u2026", "Downloaded", (run = shown) => download("madiam_run.zip", [run], () => send(`results/${run.id}.zip`)));

action("compare", "Preparing\u2026", "Downloaded", () => {
  const named = [...(pins.has(shown) ? [] : [[pins.name(shown, shown), shown]]), ...pins.solved.map((pin) => [pins.label(pin, shown), pin.run])];
  const request = () => send("comparison", { runs: Object.fromEntries(named.map(([name, run]) => [name, run.id])) });
  return download("madiam_comparison.zip", named.map(([, run]) => run), request);
});

function pinShown() {
  if (pins.isFull || pins.has(shown)) return;
  pins.add(source, shown);
  pins.listeners.changed();
}

byId("pin").onclick = () => whenSolved(pinShown);
byId("all-figures").onclick = ({ target }) => target.setAttribute("aria-expanded", target.getAttribute("aria-expanded") !== "true");
byId("attach").onclick = () => (form.question.choices.model ? solve() : startAfresh());
byId("more-charts").ontoggle = ({ target }) => target.open && drawMoreCharts();
byId("warned").onclick = (event) => (event.preventDefault(), byId("warnings").scrollIntoView({ block: "center" }));

byId("browse").onclick = async () => {
  const [dialog, found] = [byId("saved"), await call("saved")];
  if (!found.runs) return;
  const item = ({ path, title }) => element("button", { type: "button", className: "run", onclick: () => (dialog.close(), openSaved(path)) }, title, element("small", {}, path));
  const words = found.runs.length
    ? `In ${found.folder}, newest first.${found.more ? ` ${found.more} older ones are left out.` : ""} Open one and pin it to compare it with others.`
    : `There are none in ${found.folder}. To look elsewhere, start madiam-explore with that folder.`;
  dialog.replaceChildren(element("header", {}, element("h2", {}, "Saved runs"), button("Close", () => dialog.close())), element("p", { className: "small" }, words), ...found.runs.map(item));
  dialog.showModal();
};

addEventListener("hashchange", openAddress);
addEventListener("beforeprint", drawMoreCharts);
document.querySelectorAll(".table").forEach(adoptTable);
watchServer(() => (lastStatus === "offline" ? ((lastStatus = undefined), openAddress()) : document.body.dataset.state === "solved" && pins.solveMissing()));
openAddress();
