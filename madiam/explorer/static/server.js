// Requests to the explorer's server, and whether it is still there.
"use strict";

const PAGE = crypto.randomUUID();
const HEARTBEAT = 3000; // milliseconds
const OFFLINE = { status: "offline", message: "Start madiam-explore again, and this page will go on." };

// Null if the server is down.
async function send(path, body) {
  const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(`/api/${path}`, body && post).catch(() => null);
  document.body.classList.toggle("offline", !response);
  return response;
}

async function call(path, body) {
  const response = await send(path, body);
  return response ? response.json().catch(() => ({ status: "failed", message: `The server answered ${response.status}.` })) : OFFLINE;
}

// A long task may send a first reply, which goes to `early`.
async function ask(path, body, asker, early = () => {}) {
  const reply = await call(path, { ...body, ...asker });
  if (reply.status !== "lines") return reply;
  early(reply);
  return call("rest", asker);
}

// A run by where it came from, in a place of its own in the queue. `source` has `saved` or `question`.
function fetchRun({ saved, question }) {
  return saved ? call("open", { path: saved }) : ask("solve", question, { page: crypto.randomUUID(), ticket: 1 });
}

// The server forgets its results when it is restarted. They are then solved again, unless their configs have changed.
async function download(name, runs, request) {
  let response = await request();
  if (response && !response.ok && (await response.clone().json()).status === "gone") {
    for (const run of runs) {
      const again = await fetchRun(run);
      if (again.status !== "solved") throw new Error(again.message);
      if (again.stamp !== run.stamp) throw new Error("The explorer no longer has this result, and a config file has changed since it was solved.");
      run.id = again.id;
    }
    response = await request();
  }
  if (!response?.ok) throw new Error(response ? (await response.json()).message : OFFLINE.message);
  saveFile(name, await response.blob());
}

function watchServer(onAlive) {
  setInterval(async () => document.hidden || ((await send("start"))?.ok && onAlive()), HEARTBEAT);
}
