// Draws a run's report from the data inside it.
import { logAxis } from "axes.js";
import { createBoard } from "board.js";
import { createChart } from "chart.js";
import { duration, percent } from "format.js";
import { drawRules } from "rules.js";

const data = JSON.parse(document.getElementById("data").textContent);
const parent = document.querySelector(".distributions");

const shareAxis = (label) => ({
  ...logAxis(percent),
  label,
  range: (low, high) => [Math.min((low ?? 1) / 1.5, 0.01), Math.min(1.5 * (high ?? 1), 1.2)],
});

function show(chart, rows, whenEmpty) {
  chart.update(rows);
  chart.body.hidden = chart.legend.hidden = rows.length === 0;
  chart.caption.textContent = rows.length === 0 ? whenEmpty : "";
}

function createTail({ id, title, help, things }, budget) {
  const time = logAxis(duration, 1.2);
  return createChart(parent, {
    id,
    title,
    help,
    x: {
      ...time,
      label: title.toLowerCase(),
      of: (row) => row.seconds,
      range: (low, high) => time.range(Math.min(low, budget ?? low), Math.max(high, budget ?? 0)),
    },
    y: shareAxis(`${things} this slow or slower`),
    series: [{ label: things, of: (row) => row.share, colour: "blue", shape: "tail" }],
    overlay: (plot) => budget && drawRules(plot, [{ x: budget, colour: "ink", label: "budget" }]),
  });
}

const LATENCY = {
  id: "latency-tail",
  title: "Latency",
  help: "The distribution of latency over all recovered slots.",
  things: "slots",
};

const ACCESS_DELAY = {
  id: "access-delay",
  title: "Access delay",
  help: "From the start of a packet's first slot until it is delivered, retries included.",
  things: "packets",
};

const DETECTION = {
  id: "detection",
  title: "Missed against false alarm",
  help: "What other detection thresholds would have made of the same estimates.",
  x: { ...shareAxis("false alarms"), of: (row) => row.falseAlarm },
  y: shareAxis("missed"),
  series: [
    { label: "any threshold", of: (row) => row.missed, colour: "blue" },
    {
      label: "this run",
      of: (row) => (row.inUse ? row.missed : null),
      colour: "ink",
      shape: "ring",
    },
  ],
};

createBoard()(data.snapshot);
if (data.snapshot.measures.includes("latency-p99-ms")) {
  show(createTail(LATENCY, data.snapshot.catalogue.budget), data.latency, "No slot was recovered.");
  show(
    createChart(parent, DETECTION),
    data.detection,
    "No threshold gave both misses and false alarms, so there is no curve.",
  );
}
show(createTail(ACCESS_DELAY), data.accessDelay, "No packet was delivered.");
