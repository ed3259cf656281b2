// Shows the HTML that board.py renders, and sends back clicks and keys. No mathematics happens here.
// drawing.js is put before this file, and gives drawingIn.

const CONTROLS = `
  <div class="lfpgub-bar" data-for="practice" role="toolbar" aria-label="Practice">
    <button data-send="stop">No pivot</button>
    <button data-send="hint">Show me</button>
    <button data-send="reset">Start again</button>
    <span class="lfpgub-cases">${[..."abcd"].map((letter) => `<button data-case="${letter}">Case ${letter}</button>`).join(" ")}</span>
  </div>
  <div class="lfpgub-bar" data-for="explorer" role="toolbar" aria-label="Pivots">
    <button data-send="hint">Hint</button>
    <button data-send="next">Next pivot</button>
    <button data-send="run">Run to the end</button>
    <button data-send="undo">Undo</button>
    <button data-send="redo">Redo</button>
    <button data-send="reset">Reset</button>
    <label><input type="range" name="history" min="0" aria-label="History"> <span class="lfpgub-place"></span></label>
  </div>
  <div class="lfpgub-bar" data-for="explorer">
    <button data-view="full">Full tableau</button>
    <button data-view="working">Working basis</button>
    <label>Layout <select name="layout">
      <option value="plain">Plain</option>
      <option value="paper">The paper's blocks</option>
      <option value="costs">Costs beside the basis</option>
      <option value="objective-first">Objective row first</option>
      <option value="dictionary">Dictionary</option>
    </select></label>
    <label><input type="checkbox" name="decimals"> Decimals</label>
    <label>Rows <input type="range" name="rows" min="0" value="0"></label>
    <label>Columns <input type="range" name="columns" min="0" value="0"></label>
  </div>
  <div class="lfpgub-message tex2jax_ignore mathjax_ignore" role="status"></div>
  <div class="lfpgub-stage">
    <figure class="lfpgub-drawing" hidden></figure>
    <div class="lfpgub-screen" role="group" aria-label="Tableau. Arrow keys move, and Enter chooses."></div>
  </div>`;

const STEPS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

function clickableRows(screen) {
  const rows = [...screen.querySelectorAll("tr")].map((row) => [...row.querySelectorAll("[data-action]")]);
  return rows.filter((cells) => cells.length);
}

function placeOf(screen, cell) {
  const rows = clickableRows(screen);
  const row = rows.findIndex((cells) => cells.includes(cell));
  return row < 0 ? null : [row, rows[row].indexOf(cell)];
}

// The table is one stop for the Tab key, and the arrow keys move within it.
function makeCurrent(screen, [row, column]) {
  const clamp = (items, index) => items[Math.max(0, Math.min(index, items.length - 1))];
  const cell = clamp(clamp(clickableRows(screen), row) ?? [], column);
  screen.querySelector('[data-action][tabindex="0"]')?.setAttribute("tabindex", "-1");
  cell?.setAttribute("tabindex", "0");
  return cell;
}

// A reply may come while the next box is being typed in. Returns what puts the typing and the focus back.
function keptTyping(screen, isSameStage) {
  const boxes = () => [...screen.querySelectorAll("[data-asks]")];
  const before = boxes().map((box) => ({ key: box.dataset.asks, text: box.value, caret: box.selectionStart }));
  const current = boxes().indexOf(document.activeElement);
  const hadFocus = screen.closest(".lfpgub-explorer").contains(document.activeElement);
  return () => {
    const boxFor = ({ key }) => boxes().find((box) => box.dataset.asks === key);
    if (!isSameStage) {
      if (hadFocus) (boxes()[0] ?? (current < 0 ? null : makeCurrent(screen, [0, 0])))?.focus();
      return;
    }
    for (const old of before) if (old.text && boxFor(old)) boxFor(old).value = old.text;
    if (current < 0) return;
    const next = [...before.slice(current), ...before].find(boxFor);
    if (!next) return;
    boxFor(next).focus({ preventScroll: true });
    boxFor(next).setSelectionRange(next.caret, next.caret);
  };
}

function render({ model, el }) {
  el.classList.add("lfpgub-explorer");
  el.dataset.lmSuppressShortcuts = "true"; // Or JupyterLab would take the arrow keys and Enter for itself.
  el.innerHTML = CONTROLS;
  const find = (selector) => el.querySelector(selector);
  const input = (name) => find(`[name=${name}]`);
  const screen = find(".lfpgub-screen");
  const send = (action, ...values) => model.send({ action, arguments: values });
  const set = (name, value) => send("set", name, value);
  const choose = (cell) => {
    const columns = cell.dataset.action.split(",").map(Number);
    send(columns.length === 1 ? "select" : "pivot", ...columns);
  };
  const showDrawing = drawingIn(find(".lfpgub-drawing"), (target) => send("walk", target));
  let stage;

  function paint() {
    const state = model.get("_screen");
    const focused = placeOf(screen, document.activeElement);
    const scrolled = [...screen.querySelectorAll("table")].map((table) => table.parentElement.scrollLeft);
    const restoreTyping = keptTyping(screen, state.stage === stage);
    stage = "painting"; // Removing a box that has the focus reports a change.
    screen.innerHTML = state.html;
    stage = state.stage;
    restoreTyping();
    screen.querySelectorAll("table").forEach((table, at) => {
      if (scrolled[at]) table.parentElement.scrollLeft = scrolled[at];
    });
    const current = makeCurrent(screen, focused ?? [0, 0]);
    if (focused) current?.focus({ preventScroll: true });
    showDrawing(state.drawing);
    find(".lfpgub-message").textContent = state.message;
    find(".lfpgub-message").dataset.tone = state.tone;
    find(".lfpgub-place").textContent = `pivot ${state.position} of ${state.length}`;
    Object.assign(input("history"), { max: state.length, value: state.position });
    for (const [name, hidden] of [["rows", state.hidden_rows], ["columns", state.hidden_columns]]) {
      input(name).max = hidden;
      input(name).parentElement.hidden = !hidden;
    }
    const done = state.tone === "done";
    const idle = { hint: done, next: done, run: done, undo: !state.position, redo: state.position === state.length };
    // Not "disabled", which would drop the keyboard's focus.
    for (const [name, isIdle] of Object.entries(idle)) find(`[data-for=explorer] [data-send=${name}]`).ariaDisabled = isIdle;
    for (const bar of el.querySelectorAll("[data-for]")) bar.hidden = (bar.dataset.for === "practice") !== Boolean(stage);
    find(".lfpgub-cases").hidden = stage !== "case";
    if (focused && stage === "case") find("[data-case]").focus();
    for (const tab of el.querySelectorAll("[data-view]")) tab.ariaPressed = tab.dataset.view === state.view;
    input("layout").value = state.layout;
    input("layout").parentElement.hidden = state.view === "working";
    input("decimals").checked = state.decimals;
  }

  el.addEventListener("click", ({ target }) => {
    if (target.dataset.send) send(target.dataset.send);
    else if (target.dataset.view) set("view", target.dataset.view);
    else if (target.dataset.case) send("case", target.dataset.case);
    else if (target.closest("[data-action]")) choose(target.closest("[data-action]"));
  });
  el.addEventListener("change", ({ target }) => {
    if (stage === "painting") return;
    if (target.dataset.asks) send("fill", target.dataset.asks, target.value);
    else if (target.name === "decimals") set("decimals", target.checked);
    else if (target.name === "layout") set("layout", target.value);
    else if (target.name === "history") send("go_to", Number(target.value));
    else send("window", Number(input("rows").value), Number(input("columns").value));
  });
  screen.addEventListener("keydown", (event) => {
    const place = placeOf(screen, event.target);
    const step = STEPS[event.key];
    if (!place || !(step || event.key === "Enter" || event.key === " ")) return;
    event.preventDefault();
    event.stopPropagation();
    if (step) makeCurrent(screen, [place[0] + step[0], place[1] + step[1]])?.focus();
    else choose(event.target);
  });
  model.on("change:_screen", paint);
  paint();
  return () => model.off("change:_screen", paint);
}

export default { render };
