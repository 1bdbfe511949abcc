// The sliders and the button that change a running cell.
import { duration, percent } from "format.js";

// In the address's fragment, which a browser sends to nobody.
const token = new URLSearchParams(location.hash.slice(1)).get("token");
const byId = (id) => document.getElementById(id);
const rounded = (value) => Number(value.toPrecision(2));

// A slider that was just moved is left alone until the cell has taken the change up.
const SETTLE_MS = 1500;

// One after another, or quick key presses could overtake each other.
let sent = Promise.resolve();
const send = (change) => (sent = sent.then(() => post(change)));

async function post(change) {
  const headers = { "Content-Type": "application/json" };
  if (token) headers.Authorization = `Bearer ${token}`;
  try {
    const answer = await fetch("control", {
      method: "POST",
      headers,
      body: JSON.stringify(change),
    });
    byId("refusal").textContent = answer.ok ? "" : await answer.text();
  } catch {
    byId("refusal").textContent = "The simulator did not answer.";
  }
}

function createSlider(id, { toValue, toPosition, limits, format, request }) {
  const input = byId(id);
  const output = input.nextElementSibling;
  const chosen = () => rounded(toValue(input.valueAsNumber));
  let heldUntil = 0;
  input.oninput = () => {
    heldUntil = performance.now() + SETTLE_MS;
    output.value = format(chosen());
  };
  input.onchange = () => send(request(chosen()));
  return (value) => {
    input.parentElement.hidden = value === null;
    if (value === null || input.matches(":active") || performance.now() < heldUntil) return;
    if (input.max === "") {
      [input.min, input.max] = limits(value).map(toPosition);
      // With step="any", one key press in Firefox is a whole unit: a tenfold budget, or a flood.
      input.step = (input.max - input.min) / 200;
    }
    input.value = toPosition(value);
    output.value = format(value);
  };
}

/** Returns the function that shows the budget and activity in force. */
export function createControls() {
  const showBudget = createSlider("budget", {
    toValue: (position) => 10 ** position,
    toPosition: Math.log10,
    limits: (seconds) => [
      Math.min(seconds / 10, 2e-5),
      Math.min(3600, Math.max(5 * seconds, 0.05)),
    ],
    format: duration,
    request: (seconds) => ({ budget_ms: 1000 * seconds }),
  });
  // A square law gives the light loads, where cells usually run, most of the slider.
  const showActivity = createSlider("activity", {
    toValue: (position) => position ** 2,
    toPosition: Math.sqrt,
    limits: (activity) => [0, Math.min(1, 10 * activity || 0.5)],
    format: percent,
    request: (activity) => ({ activity }),
  });
  byId("storm").onclick = () => send({ alarm_storm: true });
  return ({ budget, activity }) => {
    showBudget(budget);
    showActivity(activity);
  };
}
