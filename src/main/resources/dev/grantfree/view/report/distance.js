// Missed senders by their distance from the nearest access point, where devices have places.
import { fromZero } from "axes.js";
import { createChart } from "chart.js";
import { count, metres, percent } from "format.js";

export function createDistance(parent) {
  let span = [0, 1];
  const chart = createChart(parent, {
    id: "distance",
    title: "Misses by distance",
    help: "The share of senders that were missed, in rings around the base station, since the start.",
    x: { format: metres, of: (band) => (band.fromMetres + band.toMetres) / 2, range: () => span },
    y: fromZero(percent, 0.001, 1),
    rightMargin: 26,
    series: [
      {
        label: "missed",
        of: (band) => (band.senders > 0 ? band.missed / band.senders : null),
        colour: "vermilion",
        shape: "bars",
      },
    ],
    describe: (band) => [
      `${metres(band.fromMetres)} to ${metres(band.toMetres)}`,
      `${count(band.missed)} of ${count(band.senders)} senders`,
    ],
  });
  chart.card.hidden = true;
  return ({ distance }) => {
    chart.card.hidden = distance.length === 0;
    if (distance.length > 0) {
      span = [distance[0].fromMetres, distance.at(-1).toMetres];
      chart.update(distance);
    }
  };
}
