// Asks the simulator for a snapshot twice a second, and shows it.
import { createBoard } from "board.js";
import { createControls } from "controls.js";
import { moment } from "format.js";

const POLL_MS = 500;
// A suspended simulator refuses nothing: its requests just stay open.
const SILENCE_MS = 2000;
const GIVE_UP_MS = 30000;
const PHASES = {
  preparing: ["Preparing", ""],
  running: ["● Live", "good"],
  ended: ["Run ended", ""],
  lost: ["No answer; still trying", "warn"],
  replaced: ["Another run is here: reload", "warn"],
};

const byId = (id) => document.getElementById(id);
const cellPicker = byId("cell");
const spanPicker = byId("span");
document.querySelector("header").append(byId("status"));
document.querySelector(".board > div").append(byId("controls"));

// The address keeps the chosen cell over a reload.
const fragment = new URLSearchParams(location.hash.slice(1));
const showBoard = createBoard(pickCell);
const showControls = createControls();
let latest = null;
let silence = null;

cellPicker.onchange = () => pickCell(cellPicker.value);

function pickCell(cell) {
  if (cellPicker.disabled) return;
  cellPicker.value = cell;
  if (cell === "") fragment.delete("cell");
  else fragment.set("cell", cell);
  history.replaceState(null, "", `#${fragment}`);
  if (latest.progress.phase === "ended") show(latest);
}

function showPhase(phase) {
  const [text, tone] = PHASES[phase];
  document.body.className = phase;
  Object.assign(byId("phase"), { textContent: text, className: `badge ${tone}` });
  byId("controls").disabled = spanPicker.disabled = phase !== "running";
  cellPicker.disabled = phase !== "running" && phase !== "ended";
}

function showProgress({ phase, seconds, plannedSeconds, scrolls }) {
  const planned = plannedSeconds === null ? "" : ` of ${moment(plannedSeconds)}`;
  const now = moment(seconds < 1 ? seconds : Math.round(seconds));
  byId("clock").textContent = phase === "preparing" ? "" : now + planned;
  byId("progress").hidden = plannedSeconds === null || phase !== "running";
  byId("progress").value = plannedSeconds ? Math.min(1, seconds / plannedSeconds) : 0;
  spanPicker.hidden = !scrolls || phase === "ended";
}

function fillCellPicker(cells) {
  if (cells.length === 0 || !cellPicker.hidden) return;
  cellPicker.add(new Option(`All ${cells.length} cells`, ""));
  cells.forEach(({ index }) => cellPicker.add(new Option(`Cell ${index}`, index)));
  cellPicker.hidden = false;
  const chosen = fragment.get("cell");
  if (cells.some(({ index }) => `${index}` === chosen)) cellPicker.value = chosen;
}

function showHeadline(markup) {
  const table = () => document.querySelector("#headline .scroll");
  const scrolled = table()?.scrollLeft;
  // Html on the server has escaped whatever text came from the user.
  byId("headline").innerHTML = markup;
  table()?.scrollTo(scrolled, 0);
  dispatchEvent(new Event("tables"));
}

function show(state) {
  showPhase(state.progress.phase);
  showProgress(state.progress);
  const { headline, snapshot } = state.cells[cellPicker.value] ?? state;
  showHeadline(headline);
  if (snapshot) {
    showBoard({ ...snapshot, layout: state.layout });
    showControls(snapshot.settings);
  }
}

async function fetchState(cell) {
  const query = new URLSearchParams({ cell, span: spanPicker.value, layout: !latest?.layout });
  const answer = await fetch(`state?${query}`, { signal: AbortSignal.timeout(GIVE_UP_MS) });
  // This run has every cell on offer, so only a later one on the same port can refuse it.
  return answer.status === 400 ? { run: null } : answer.json();
}

async function poll() {
  const cell = cellPicker.value;
  silence ??= setTimeout(() => showPhase("lost"), SILENCE_MS);
  const state = await fetchState(cell).catch(() => null);
  if (!state) return setTimeout(poll, POLL_MS);
  clearTimeout(silence);
  silence = null;
  if (latest && state.run !== latest.run) return showPhase("replaced");
  latest = { ...state, layout: state.snapshot?.layout ?? latest?.layout };
  fillCellPicker(state.snapshot?.cells ?? []);
  if (state.progress.phase === "ended") return show(latest);
  // An answer about another cell than the one now chosen would stand under the wrong name.
  if (cell !== cellPicker.value) return poll();
  show(latest);
  setTimeout(poll, POLL_MS);
}

poll();
