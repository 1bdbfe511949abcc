// Asks the simulator for a snapshot twice a second, and shows it.
import { createBoard } from "board.js";
import { createControls } from "controls.js";
import { moment } from "format.js";

const POLL_MS = 500;
const MOST_FAILURES = 3;
const PHASES = {
  training: ["Training", ""],
  running: ["● Live", "good"],
  ended: ["Run ended", ""],
  lost: ["Run ended or out of reach", "warn"],
};

const byId = (id) => document.getElementById(id);
const cellPicker = byId("cell");
const spanPicker = byId("span");
document.querySelector("header").append(byId("status"));
document.querySelector(".board > div").append(byId("controls"));

const showBoard = createBoard((cell) => (cellPicker.value = cell));
const showControls = createControls();
let latest = null;
let layoutOf = null;
let failures = 0;

function showPhase(phase) {
  const [text, tone] = PHASES[phase];
  document.body.className = phase;
  Object.assign(byId("phase"), { textContent: text, className: `badge ${tone}` });
  byId("controls").disabled = cellPicker.disabled = spanPicker.disabled = phase !== "running";
}

function showProgress({ phase, seconds, plannedSeconds, scrolls }) {
  const planned = plannedSeconds === null ? "" : ` of ${moment(plannedSeconds)}`;
  const now = moment(seconds < 1 ? seconds : Math.round(seconds));
  byId("clock").textContent = phase === "training" ? "" : now + planned;
  byId("progress").hidden = plannedSeconds === null || phase !== "running";
  byId("progress").value = plannedSeconds ? Math.min(1, seconds / plannedSeconds) : 0;
  spanPicker.hidden = !scrolls || phase === "ended";
}

function fillCellPicker(cells) {
  if (cells.length === 0 || !cellPicker.hidden) return;
  cellPicker.add(new Option(`All ${cells.length} cells`, ""));
  cells.forEach(({ index }) => cellPicker.add(new Option(`Cell ${index}`, index)));
  cellPicker.hidden = false;
}

function show(state) {
  showPhase(state.progress.phase);
  showProgress(state.progress);
  // Html on the server has escaped whatever text came from the user.
  byId("headline").innerHTML = state.headline;
  if (state.snapshot) {
    fillCellPicker(state.snapshot.cells);
    showBoard(state.snapshot);
    showControls(state.snapshot.settings);
  }
}

async function fetchState() {
  const cell = cellPicker.value;
  const query = new URLSearchParams({ cell, span: spanPicker.value, layout: layoutOf !== cell });
  const answer = await fetch(`state?${query}`);
  const state = await answer.json();
  if (latest && state.run !== latest.run) throw new Error("Another run has taken this port.");
  if (state.snapshot?.layout) layoutOf = cell;
  return state;
}

async function poll() {
  const state = await fetchState().catch(() => null);
  failures = state ? 0 : failures + 1;
  if (state) show((latest = state));
  if (failures >= MOST_FAILURES) showPhase("lost");
  else if (latest?.progress.phase !== "ended") setTimeout(poll, POLL_MS);
}

poll();
