// The four charts over time. Their rows are Bucket.Moment in Java.
import { decibelAxis, fromZero, logAxis, timeAxis } from "axes.js";
import { addKey } from "card.js";
import { createChart } from "chart.js";
import { duration, moment, number, percent } from "format.js";
import { drawRules } from "rules.js";

const LOAD = {
  id: "load",
  title: "Senders per slot",
  help: "Devices that sent, and those of them that were missed or whose slot was lost.",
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
  title: "Accuracy",
  help: "Left: the error of the estimated channels. Right: senders missed. Lower is better in both.",
  y: { ...decibelAxis(5), colour: "blue" },
  rule: (swap) => ({ x: swap.time, colour: "green" }),
  right: { ...fromZero(percent, 0.1, 1, 2), colour: "vermilion" },
  series: [
    { label: "NMSE", of: (row) => row.nmseDb, colour: "blue" },
    { label: "missed", of: (row) => row.missed, colour: "vermilion", axis: "right" },
  ],
};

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
  function update(timeline, newMarks = []) {
    shown = timeline;
    marks = newMarks;
    chart.update(timeline.points);
  }
  return { legend: chart.legend, update };
}

export function createTimelines(trafficColumn, receiverColumn) {
  const load = createTimeline(trafficColumn, LOAD);
  const latency = createTimeline(trafficColumn, LATENCY);
  const queue = createTimeline(trafficColumn, QUEUE);
  const accuracy = createTimeline(receiverColumn, ACCURACY);
  addKey(accuracy.legend, "retrained", "green", "rule");
  return ({ timeline, changes, swaps }) => {
    load.update(timeline, changes);
    latency.update(timeline, changes);
    queue.update(timeline, changes);
    accuracy.update(timeline, swaps);
  };
}
