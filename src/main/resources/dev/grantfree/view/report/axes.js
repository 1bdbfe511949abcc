// Axes for createChart: a format, a range for given data, and perhaps ticks of their own.
import { decibels, moment } from "format.js";

const CLOCK_STEPS = [
  0.001,
  0.002,
  0.005,
  0.01,
  0.02,
  0.05,
  0.1,
  0.2,
  0.5,
  1,
  2,
  5,
  10,
  15,
  30,
  60,
  120,
  300,
  600,
  1800,
  3600,
  7200,
  21600,
  43200,
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 5000].map((days) => days * 86400),
];

export const timeAxis = () => ({ format: moment, steps: CLOCK_STEPS });

/** From 0 to at least `least`, so that a quiet series does not fill the chart. */
export const fromZero = (format, least, most = Infinity, headroom = 1.15) => ({
  format,
  range: (low, high) => [0, Math.min(most, Math.max(least, headroom * (high ?? 0)))],
});

/** Its ends are multiples of `step`, so that it does not move with every new value. */
export const decibelAxis = (step) => ({
  format: decibels,
  range: (low, high) =>
    low == null
      ? [-50, 0]
      : [step * Math.floor(low / step - 0.3), step * Math.ceil(high / step + 0.3)],
});

export const logAxis = (format, margin = 1.5) => ({
  format,
  log: true,
  range: (low, high) => (low > 0 && high >= low ? [low / margin, high * margin] : [1e-4, 1e-2]),
});

/** The finest round ticks on a logarithmic axis of which no more than `most` are in range. */
export function logTicks(low, high, most) {
  const within = (multiples) => {
    const ticks = [];
    for (let power = Math.floor(Math.log10(low)); 10 ** power <= high; power++) {
      ticks.push(...multiples.map((multiple) => Number(`${multiple}e${power}`)));
    }
    return ticks.filter((tick) => tick >= low && tick <= high);
  };
  const decades = within([1]);
  const stride = Math.ceil(decades.length / most);
  return (
    [
      [1, 1.5, 2, 3, 5, 7],
      [1, 2, 5],
      [1, 3],
    ]
      .map(within)
      .find((ticks) => ticks.length <= most) ?? decades.filter((_, index) => index % stride === 0)
  );
}
