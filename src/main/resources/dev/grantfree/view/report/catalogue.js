// The controller's choices: what it ranks them by, against their cost.
import { decibelAxis, fromZero, logAxis } from "axes.js";
import { createChart } from "chart.js";
import { decibels, duration, percent } from "format.js";
import { drawRules } from "rules.js";
import { drawTags } from "tags.js";

// Drawn as its square root, which keeps small shares apart and still has a place for zero.
const BY_LOSS = {
  of: (entry) => Math.sqrt(entry.lost),
  ...fromZero((root) => percent(root ** 2), 0.05, 1.05),
};
const BY_NMSE = { of: (entry) => entry.nmseDb, ...decibelAxis(2) };

export function createCatalogue(parent) {
  let shown = { entries: [], budget: 0.01, slot: 0.001 };
  let loss = "missed";
  const ranking = () => (shown.byNmse ? BY_NMSE : BY_LOSS);
  const heightIf = (wanted) => (entry) => (wanted(entry) ? ranking().of(entry) : null);
  const tagOf = (entry) => ({
    x: entry.cost,
    y: ranking().of(entry),
    radius: entry.inUse ? 9 : 4,
    text: entry.tag,
    colour: entry.inUse ? "ink" : "muted",
  });
  const cost = logAxis(duration, 1.3);
  const chart = createChart(parent, {
    id: "catalogue",
    title: "Catalogue",
    help:
      "Each dot is a trained configuration, at the usual load. Of those that fit the budget and " +
      "keep up, the receiver takes the one that misses least. NMSE breaks ties.",
    x: {
      ...cost,
      label: "time to recover one slot",
      of: (entry) => entry.cost,
      range: (low, high) =>
        cost.range(Math.min(low ?? shown.slot, shown.budget), Math.max(high ?? 0, shown.budget)),
    },
    y: {
      // Those whose squares are round, and those for decibels.
      steps: [0.01, 0.02, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50],
      format: (height) => ranking().format(height),
      range: (low, high) => ranking().range(low, high),
    },
    series: [
      { label: "exact", of: heightIf((entry) => !entry.sketched), colour: "blue", shape: "dot" },
      {
        label: "sketched",
        of: heightIf((entry) => entry.sketched),
        colour: "orange",
        shape: "dot",
      },
      { label: "in use", of: heightIf((entry) => entry.inUse), colour: "ink", shape: "ring" },
    ],
    describe: (entry) => [entry.label, `${duration(entry.cost)} a slot`],
    figures: (entry) => [
      `${loss}: ${percent(entry.lost)}`,
      ...(entry.nmseDb === null ? [] : [`NMSE: ${decibels(entry.nmseDb)}`]),
    ],
    overlay: (plot) => {
      drawRules(plot, [
        { x: shown.slot, colour: "muted", label: "slot" },
        { x: shown.budget, colour: "ink", label: "budget" },
      ]);
      drawTags(plot, [...shown.entries].sort((one, other) => other.inUse - one.inUse).map(tagOf));
    },
  });
  return ({ catalogue, measures }) => {
    chart.card.hidden = !measures.includes("missed-detection");
    shown = catalogue;
    loss = measures.includes("packet-error") ? "packets lost" : "missed";
    chart.heading.textContent = `Catalogue: ${catalogue.byNmse ? "NMSE, as misses tie" : loss}`;
    chart.update(catalogue.entries);
    chart.caption.textContent = catalogue.caption;
  };
}
