// The controller's choices, as accuracy against cost.
import { decibelAxis, logAxis } from "axes.js";
import { createChart } from "chart.js";
import { duration } from "format.js";
import { drawRules } from "rules.js";
import { drawTags } from "tags.js";

const errorIf = (wanted) => (entry) => (wanted(entry) ? entry.nmseDb : null);

const tagOf = (entry) => ({
  x: entry.cost,
  y: entry.nmseDb,
  radius: entry.inUse ? 9 : 4,
  text: entry.tag,
  colour: entry.inUse ? "ink" : "muted",
});

export function createCatalogue(parent) {
  let shown = { entries: [], budget: 0.01, slot: 0.001 };
  const cost = logAxis(duration, 1.3);
  const chart = createChart(parent, {
    id: "catalogue",
    title: "Catalogue",
    help:
      "Each dot is a trained configuration. Of those that fit the budget and keep up with the " +
      "slots, the receiver takes the one that misses least, or where they tie the lowest.",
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
    overlay: (plot) => {
      drawRules(plot, [
        { x: shown.slot, colour: "muted", label: "slot" },
        { x: shown.budget, colour: "ink", label: "budget" },
      ]);
      drawTags(plot, [...shown.entries].sort((one, other) => other.inUse - one.inUse).map(tagOf));
    },
  });
  return ({ catalogue, measures }) => {
    chart.card.hidden = !measures.includes("nmse-db");
    shown = catalogue;
    chart.update(catalogue.entries);
    const noDots = catalogue.entries.length === 0 ? " (no NMSE to plot)" : "";
    chart.caption.textContent = catalogue.caption + noDots;
  };
}
