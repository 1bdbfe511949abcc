// What the trainer has learned of the devices. Its rows are Snapshot.Belief in Java.
import { fromZero, timeAxis } from "axes.js";
import { createChart } from "chart.js";
import { decibels, percent } from "format.js";

export function createLearning(parent) {
  let span = [0, 1];
  const chart = createChart(parent, {
    id: "learning",
    title: "Learned by the trainer",
    help:
      "What the receiver believes, from its own decisions. Left: the share of the packets that " +
      "the busiest tenth of the devices send. Right: the 90th percentile of the gains over the 10th.",
    x: { ...timeAxis(), of: (row) => row.time, range: () => span },
    y: { ...fromZero(percent, 1, 1), colour: "blue" },
    right: { ...fromZero(decibels, 5), colour: "green" },
    series: [
      {
        label: "busiest tenth",
        of: (row) => row.spread.busiestShare,
        colour: "blue",
        shape: "steps",
      },
      {
        label: "gain spread",
        of: (row) => row.spread.gainsDb,
        colour: "green",
        shape: "steps",
        axis: "right",
      },
    ],
  });
  chart.card.hidden = true;
  return ({ beliefs, timeline }) => {
    chart.card.hidden = beliefs.length === 0;
    if (beliefs.length === 0) return;
    const latest = beliefs.at(-1);
    span = [0, Math.max(timeline.to, latest.time)];
    chart.update([...beliefs, { ...latest, time: span[1] }]);
    chart.caption.textContent =
      `Busiest tenth: ${percent(latest.spread.busiestShare)} of packets. ` +
      `Gain spread: ${decibels(latest.spread.gainsDb)}.`;
  };
}
