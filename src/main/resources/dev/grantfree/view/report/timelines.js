// The charts over time. Their rows are Bucket.Moment in Java. One that `needs` a measure is hidden
// in a run that has no such measure, and an `optional` one also before the first slot.
import { decibelAxis, fromZero, logAxis, timeAxis } from "axes.js";
import { addKey } from "card.js";
import { createChart } from "chart.js";
import { count, duration, moment, number, percent } from "format.js";
import { drawRules } from "rules.js";

const LOAD = {
  id: "load",
  title: "Senders per slot",
  help: "Devices that sent, and those of them whose packet did not get through.",
  y: fromZero(number, 1, Infinity, 1.3),
  rule: (change) => ({ x: change.time, colour: "muted", label: change.text }),
  series: [
    { label: "peak", of: (row) => row.mostSenders, colour: "sky", shape: "faint" },
    { label: "mean", of: (row) => row.senders, colour: "blue", shape: "area" },
    { label: "not heard", of: (row) => row.unheard, colour: "vermilion", shape: "block" },
  ],
};

const LATENCY = {
  id: "latency",
  needs: "latency-p99-ms",
  title: "Latency",
  help: "From the end of a slot until the base station knows who sent. Above the budget is late.",
  y: logAxis(duration),
  series: [
    { label: "median", of: (row) => row.p50, colour: "blue" },
    { label: "p99", of: (row) => row.p99, colour: "orange" },
    { label: "budget", of: (row) => row.budget, colour: "ink", shape: "limit" },
  ],
};

const QUEUE = {
  id: "queue",
  needs: "on-time",
  title: "Queue and drops",
  help: "Left: the most slots that waited for a worker. Right: the share of slots that were lost.",
  y: {
    ...fromZero(number, 4),
    colour: "blue",
    steps: [1, 2, 5, 10, 20, 50, 100, 500, 2e3, 1e4, 1e6],
  },
  right: fromZero(percent, 0.04, 1),
  series: [
    { label: "waiting", of: (row) => row.queue, colour: "blue", shape: "area" },
    { label: "late", of: (row) => row.late, colour: "orange", axis: "right" },
    { label: "dropped", of: (row) => row.dropped, colour: "vermilion", axis: "right" },
  ],
};

const ACCURACY = {
  id: "accuracy",
  needs: "missed-detection",
  title: "Accuracy",
  help: "Left: the error of the estimated channels. Right: senders missed, and silent devices detected.",
  y: { ...decibelAxis(5), colour: "blue" },
  rule: (swap) => ({ x: swap.time, colour: "green" }),
  right: { ...fromZero(percent, 0.1, 1, 2), colour: "vermilion" },
  series: [
    { label: "NMSE", of: (row) => row.nmseDb, colour: "blue" },
    { label: "missed", of: (row) => row.missed, colour: "vermilion", axis: "right" },
    { label: "false", of: (row) => row.falseAlarm, colour: "orange", axis: "right" },
  ],
};

const PREAMBLES = {
  id: "preambles",
  needs: "collisions",
  optional: true,
  title: "Preambles",
  help: "Of all preambles, those chosen more than once. Of those sent, those that got no response.",
  y: fromZero(percent, 1, 1),
  series: [
    { label: "collisions", of: (row) => row.collisions, colour: "blue", shape: "area" },
    { label: "unanswered", of: (row) => row.unanswered, colour: "vermilion" },
  ],
};

const BARRING = {
  id: "barring",
  needs: "send-chance",
  optional: true,
  title: "Barring",
  help: "Left: the chance with which a waiting device may send. Right: the packets in the devices' queues.",
  y: { ...fromZero(percent, 1, 1), colour: "blue" },
  right: { ...fromZero(number, 10), colour: "vermilion" },
  series: [
    { label: "chance to send", of: (row) => row.sendChance, colour: "blue", shape: "area" },
    { label: "packets queued", of: (row) => row.waiting, colour: "vermilion", axis: "right" },
  ],
};

function marksNote({ latest, forgotten }, cells) {
  return [
    latest.length > 0 && cells.length > 0 && `Marks are those of cell ${cells[0].index}.`,
    forgotten > 0 &&
      `Only the last ${latest.length} of ${count(latest.length + forgotten)} marks are drawn.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function createTimeline(parent, spec) {
  let shown = { from: 0, to: 1, step: 1 };
  let marks = [];
  const near = (row) => marks.filter((mark) => Math.abs(mark.time - row.time) <= shown.step);
  const chart = createChart(parent, {
    ...spec,
    x: { ...timeAxis(), of: (row) => row.time, range: () => [shown.from, shown.to] },
    rightMargin: 56,
    describe: (row) => [moment(row.time), ...near(row).map((mark) => mark.text)],
    overlay: (plot) => spec.rule && drawRules(plot, marks.map(spec.rule)),
  });
  chart.card.hidden = Boolean(spec.optional);
  function update({ timeline, measures, cells }, newMarks) {
    chart.card.hidden = Boolean(spec.needs) && !measures.includes(spec.needs);
    if (chart.card.hidden) return;
    shown = timeline;
    marks = newMarks.latest;
    if (spec.rule) chart.caption.textContent = marksNote(newMarks, cells);
    chart.update(timeline.points);
  }
  return { legend: chart.legend, caption: chart.caption, update };
}

export function createTimelines(cellColumn, trafficColumn, receiverColumn) {
  const traffic = [LOAD, LATENCY, QUEUE].map((spec) => createTimeline(trafficColumn, spec));
  const barring = createTimeline(cellColumn, BARRING);
  const preambles = createTimeline(receiverColumn, PREAMBLES);
  const accuracy = createTimeline(receiverColumn, ACCURACY);
  addKey(accuracy.legend, "retrained", "green", "rule");
  return (snapshot) => {
    [...traffic, barring, preambles].forEach((chart) => chart.update(snapshot, snapshot.changes));
    accuracy.update(snapshot, snapshot.swaps);
    const where = snapshot.cells.length > 0 ? ` in cell ${snapshot.cells[0].index}` : "";
    barring.caption.textContent = `In force${where}: ${percent(snapshot.settings.sendChance ?? 1)}`;
  };
}
