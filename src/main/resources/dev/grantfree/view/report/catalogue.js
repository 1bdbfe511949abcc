// The controller's choices, as accuracy against cost.
import { decibelAxis, logAxis } from "axes.js";
import { createChart } from "chart.js";
import { duration } from "format.js";
import { drawRules } from "rules.js";

const errorIf = (wanted) => (entry) => (wanted(entry) ? entry.nmseDb : null);

export function createCatalogue(parent) {
  let shown = { budget: 0.01, slot: 0.001 };
  const cost = logAxis(duration, 1.3);
  const chart = createChart(parent, {
    id: "catalogue",
    title: "Catalogue",
    help:
      "Each dot is a trained configuration. The receiver takes the lowest one " +
      "that fits the budget and keeps up with the slots.",
    x: {
      ...cost,
      label: "time to recover one slot",
      of: (entry) => entry.cost,
      range: (low, high) =>
        cost.range(Math.min(low ?? shown.slot, shown.budget), Math.max(high ?? 0, shown.budget)),
    },
    y: { ...decibelAxis(2), label: "NMSE" },
    series: [
      { label: "exact", of: errorIf((entry) => !entry.sketched), colour: "blue", shape: "dot" },
      { label: "sketched", of: errorIf((entry) => entry.sketched), colour: "orange", shape: "dot" },
      { label: "in use", of: errorIf((entry) => entry.inUse), colour: "ink", shape: "ring" },
    ],
    describe: (entry) => [entry.label, `${duration(entry.cost)} a slot`],
    overlay: (plot) =>
      drawRules(plot, [
        { x: shown.slot, colour: "muted", label: "slot" },
        { x: shown.budget, colour: "ink", label: "budget" },
      ]),
  });
  return ({ catalogue }) => {
    shown = catalogue;
    chart.update(catalogue.entries);
    const noDots = catalogue.entries.length === 0 ? " (no NMSE to plot)" : "";
    chart.caption.textContent = catalogue.caption + noDots;
  };
}
