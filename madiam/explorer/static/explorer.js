// The page: it asks for each run, and shows only the answer to the latest question.
"use strict";

const PAGE = crypto.randomUUID();
const PROBLEMS = {
  infeasible: "No policy can meet this",
  failed: "No answer was found",
  refused: "These settings cannot be used",
  offline: "The explorer is not running",
};
const figures = [];
let ticket = 0; // of the latest question. Whatever comes back for an earlier one is dropped
let shown = null;
let formOf = ""; // the choices for which the controls were built

const form = new Form({ moving: () => wait("Let go to solve"), changed: solve, chosen: choose });
const pins = new Pins({ changed: draw, shown: (run) => restore(run, wait("Opening\u2026")) });

async function call(path, body) {
  const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  try {
    return await (await fetch(`/api/${path}`, body && post)).json();
  } catch {
    return { status: "offline", message: "Start madiam-explore again, and then move a setting or reload this page." };
  }
}

function setState(state, words) {
  document.body.dataset.state = state;
  byId("status").textContent = words;
  document.body.classList.toggle("detached", state === "solved" && !shown.question);
  byId("problem").hidden = state !== "problem";
  byId("result").hidden = !shown;
  byId("result").inert = state !== "solved";
  byId("download").disabled = state !== "solved";
  byId("copy").disabled = state !== "solved" || !shown.command;
  byId("pin").disabled = state !== "solved" || !pins.canTake(shown);
}

function wait(words) {
  setState("solving", words);
  return ++ticket;
}

async function solve() {
  // After a choice that could not be made, the lists and the controls no longer agree.
  if (formOf !== JSON.stringify(form.question.choices)) return choose(form.question);
  const mine = wait("Solving\u2026");
  const asker = { page: PAGE, ticket: mine };
  let answer = await call("solve", { ...form.question, ...asker });
  if (answer.status === "lines") {
    if (mine === ticket && shown) {
      setState("comparing", `${answer.message}\u2026`);
      drawChart(answer, 0);
    }
    answer = await call("rest", asker);
  }
  if (mine === ticket) show(answer);
}

// Returns whether the controls are now those of this question.
async function buildForm(question, mine) {
  const made = await call("form", { choices: question.choices });
  if (mine !== ticket) return false;
  if (!made.controls) {
    show(made);
    return false;
  }
  const keys = new Set(made.controls.map((control) => control.key));
  form.build(made, { ...question, values: Object.fromEntries(Object.entries(question.values).filter(([key]) => keys.has(key))) });
  formOf = JSON.stringify(question.choices);
  return true;
}

async function choose(question) {
  form.question = question;
  if (await buildForm(question, wait("Solving\u2026"))) solve();
}

// A run that is already solved: the controls follow it where they can.
async function restore(run, mine) {
  if (run.question ? await buildForm(run.question, mine) : mine === ticket) show(run);
}

function show(answer) {
  shown = answer.status === "solved" ? answer : null;
  if (shown) {
    const unmatched = shown.question ? "" : " The controls are not those of this run.";
    const origin = shown.saved ? `Saved run ${shown.saved}.${unmatched}` : `Solved in ${shown.seconds.toFixed(2)} s.`;
    setState("solved", `${origin} ${shown.verdict}`);
    return draw();
  }
  const { key, end, value } = answer.reachable ?? {};
  const remedy = form.rows.has(key) && button(`Use the ${end} limit, ${value} ${form.rows.get(key).control.unit}`, () => form.set(key, value));
  const words = answer.message ?? "Move a setting to solve again.";
  byId("problem").replaceChildren(element("h2", {}, PROBLEMS[answer.status] ?? PROBLEMS.failed), element("p", {}, words), remedy || "");
  setState("problem", answer.saved ? `Saved run ${answer.saved} has no result.` : "No result.");
}

function fillList(id, title, lines) {
  byId(id).hidden = !lines.length;
  byId(id).replaceChildren(element("h2", {}, title), element("ul", {}, ...lines.map((line) => element("li", {}, line))));
}

function draw() {
  byId("pins").hidden = !pins.all.length;
  byId("pins").replaceChildren(...pins.list());
  const run = shown;
  if (!run) return;
  byId("pin").disabled = document.body.dataset.state !== "solved" || !pins.canTake(run);
  byId("title").textContent = run.title;
  byId("answer").textContent = run.answer.join(" ");
  byId("command").textContent = run.command;
  fillList("warnings", "Warnings", run.warnings);
  fillList("notes", "Notes", run.notes);
  byId("figures").replaceChildren(pins.table(run));
  figures.splice(run.charts.length).forEach((figure) => figure.remove());
  drawChart(run, 0);
  // The charts further down wait until the first is on the screen.
  byId("more-charts").className = "waiting";
  requestAnimationFrame(() => setTimeout(() => {
    if (run !== shown) return;
    run.charts.forEach((_, i) => i && drawChart(run, i));
    byId("more-charts").className = "";
  }));
}

function drawChart(run, i) {
  if (!figures[i]) {
    const root = element("figure", { className: "chart" }, element("figcaption"));
    byId(i ? "more-charts" : "first-chart").append(root);
    figures[i] = new Figure(root);
    root.prepend(element("h2", { hidden: !i }));
  }
  const [figure, view] = [figures[i], run.charts[i]];
  const titles = (one) => String(one?.panels.map((panel) => panel.title));
  if (titles(figure.view) !== titles(view)) figure.zooms.clear();
  figure.root.querySelector("h2").textContent = view.title;
  figure.root.querySelector("figcaption").textContent = view.caption;
  figure.draw(pins.added(view, run));
}

// A button says what became of its click, and then goes back to its own words.
function action(id, busy, work) {
  const words = byId(id).textContent;
  byId(id).onclick = async () => {
    byId(id).textContent = busy;
    byId(id).textContent = await work().catch(() => "That failed");
    setTimeout(() => (byId(id).textContent = words), 1500);
  };
}

action("copy", "Copying\u2026", async () => {
  getSelection().selectAllChildren(byId("command"));
  await navigator.clipboard.writeText(shown.command);
  return "Copied";
});

action("download", "Preparing\u2026", async () => {
  const response = await fetch(`/api/results/${shown.id}.zip`);
  if (!response.ok) {
    byId("status").textContent = (await response.json()).message;
    return "That failed";
  }
  saveFile("madiam_run.zip", await response.blob());
  return "Downloaded";
});

byId("pin").onclick = () => pins.add(shown);

byId("browse").onclick = async () => {
  const [dialog, found] = [byId("saved"), await call("saved")];
  if (!found.runs) return show(found);
  const open = async (path) => {
    dialog.close();
    const mine = wait("Opening\u2026");
    restore(await call("open", { path }), mine);
  };
  const item = ({ path, title }) => element("button", { type: "button", className: "run", onclick: () => open(path) }, title, element("small", {}, path));
  const words = found.runs.length
    ? `In ${found.folder}, newest first.${found.more ? ` ${found.more} older ones are left out.` : ""} Open one and pin it to compare it with others.`
    : `There are none in ${found.folder}. To look elsewhere, start madiam-explore with that folder.`;
  dialog.replaceChildren(element("header", {}, element("h2", {}, "Saved runs"), button("Close", () => dialog.close())), element("p", { className: "small" }, words), ...found.runs.map(item));
  dialog.showModal();
};

call("start").then((first) => (first.choices ? choose(first) : show(first)));
