// Passes what is typed to Python, and shows what comes back. Only the library's own HTML is ever taken as HTML.
import explorer from "./explorer.js";
import { Python } from "./python.js";

const byId = (id) => document.getElementById(id);
const tabs = [...document.querySelectorAll("[role=tab]")];
const panels = tabs.map((tab) => tab.getAttribute("aria-controls"));
const outputOf = (name) => (name === "read" ? byId(name) : byId(name).querySelector(".output"));
const typed = byId("problem");

const REQUESTS = {
  read: () => ({ task: "read" }),
  solve: () => ({ task: "solve" }),
  pivots: () => ({ task: "open", board: "pivots" }),
  practice: () => ({ task: "open", board: "practice" }),
  check: () => ({ task: "check", point: byId("point").value, value: byId("value").value, tableaux: byId("tableaux").value }),
  sensitivity: () => ({ task: "sensitivity" }),
  latex: () => ({ task: "latex", layout: byId("layout").value }),
};
const requestFor = (name) => JSON.stringify({ ...REQUESTS[name](), problem: typed.value });

let panel = "solve";
let slowTimer;
// What each output was last asked for. The first example comes with the page.
let asked = { read: JSON.stringify({ task: "read", problem: typed.defaultValue }) };
asked.solve = JSON.stringify({ task: "solve", problem: typed.defaultValue });

const python = new Python((isReady, isBusy) => {
  clearTimeout(slowTimer);
  const say = (text) => {
    byId("status").textContent = text;
    byId("stop").hidden = text !== "Working…";
  };
  say(isReady ? "" : "Loading Python…");
  if (isReady && isBusy) slowTimer = setTimeout(() => say("Working…"), 400);
});

function textIn(tag, className, textContent) {
  return Object.assign(document.createElement(tag), { className, textContent });
}

// As much of anywidget's model as the widget uses.
function widgetFor(board, screen) {
  let repaint;
  const el = document.createElement("div");
  const send = async (message) => {
    const reply = await python.ask({ task: "act", board, ...message });
    screen = reply.screen ?? { ...screen, message: reply.error, tone: "refused" };
    repaint();
  };
  explorer.render({ el, model: { get: () => screen, on: (_, listener) => (repaint = listener), send } });
  return el;
}

async function update(name) {
  const request = requestFor(name);
  if (asked[name] === request) return;
  asked[name] = request;
  const output = outputOf(name);
  output.ariaBusy = true;
  const reply = await python.ask(JSON.parse(request));
  if (asked[name] && asked[name] !== request) return;
  output.ariaBusy = false;
  output.innerHTML = reply.html ?? "";
  if (reply.error) output.append(textIn("pre", "error", reply.error));
  if (reply.text) output.append(Object.assign(textIn("pre", "", reply.text), { tabIndex: 0 }));
  if (reply.screen) output.append(widgetFor(name, reply.screen));
  if (name === "read") output.prepend(...(reply.warnings ?? []).map((text) => textIn("p", "warning", text)));
}

function refresh() {
  tabs.forEach((tab, at) => {
    const isShown = panels[at] === panel;
    Object.assign(tab, { ariaSelected: isShown, tabIndex: isShown ? 0 : -1 });
    byId(panels[at]).hidden = !isShown;
  });
  update("read");
  update(panel);
}

function remember() {
  history.replaceState(null, "", `#${new URLSearchParams({ tab: panel, problem: typed.value })}`);
}

function changed() {
  remember();
  refresh();
}

function recall() {
  const kept = new URLSearchParams(location.hash.slice(1));
  typed.value = kept.get("problem") ?? typed.value;
  panel = panels.includes(kept.get("tab")) ? kept.get("tab") : "solve";
  // The example's answer must not stand under another problem while Python loads.
  for (const name of ["read", "solve"]) if (asked[name] !== requestFor(name)) outputOf(name).replaceChildren();
  refresh();
}

async function copy(button, text, otherwise) {
  const label = button.textContent;
  try {
    await navigator.clipboard.writeText(text);
    button.textContent = "Copied";
  } catch {
    button.textContent = otherwise;
  }
  setTimeout(() => (button.textContent = label), 2500);
}

let typingTimer;
typed.addEventListener("input", () => {
  clearTimeout(typingTimer);
  typingTimer = setTimeout(changed, 400);
});
tabs.forEach((tab, at) => {
  tab.addEventListener("click", () => {
    panel = panels[at];
    changed();
  });
  tab.addEventListener("keydown", ({ key }) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
    const next = step && tabs.at((at + step) % tabs.length);
    next?.focus();
    next?.click();
  });
});
byId("example").addEventListener("change", ({ target }) => {
  typed.value = target.selectedOptions[0].dataset.problem ?? typed.value;
  changed();
});
byId("generate").addEventListener("submit", async (event) => {
  event.preventDefault();
  byId("seed").value ||= Math.floor(Math.random() * 10000);
  const reply = await python.ask({ task: "generate", seed: byId("seed").value, options: JSON.parse(byId("kind").value) });
  if (reply.error) return byId("read").prepend(textIn("pre", "error", reply.error));
  typed.value = reply.text;
  panel = "practice";
  changed();
});
byId("claim").addEventListener("submit", (event) => {
  event.preventDefault();
  refresh();
});
byId("layout").addEventListener("change", refresh);
byId("share").addEventListener("click", ({ target }) => {
  remember();
  copy(target, location.href, "Copy it from the address bar");
});
byId("copy").addEventListener("click", ({ target }) => copy(target, outputOf("latex").textContent, "Select it below"));
byId("stop").addEventListener("click", () => {
  asked = { read: asked.read };
  python.stop();
  for (const name of ["pivots", "practice"]) outputOf(name).replaceChildren();
});
addEventListener("hashchange", recall);
recall();
