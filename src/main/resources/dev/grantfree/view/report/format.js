// Figures with their units, for axes and tooltips.

export const number = (value) =>
  value.toLocaleString("en-US", { maximumSignificantDigits: 3 }).replace("-", "−");

export const count = (value) => value.toLocaleString("en-US");

export const percent = (share) => `${number(100 * share)}%`;

export const decibels = (value) => `${number(value)} dB`;

export const metres = (value) => `${number(value)} m`;

export function duration(seconds) {
  if (seconds === 0) return "0 s";
  if (seconds < 0.9995e-3) return `${number(seconds * 1e6)} µs`;
  if (seconds < 0.9995) return `${number(seconds * 1e3)} ms`;
  return `${number(seconds)} s`;
}

/** A moment of the run: "12.5 s", "4:30" or "26:04:30". */
export function moment(seconds) {
  if (seconds < 60) return `${Number(seconds.toPrecision(4))} s`;
  const whole = Math.round(seconds);
  const two = (part) => String(Math.floor(part)).padStart(2, "0");
  return whole < 3600
    ? `${Math.floor(whole / 60)}:${two(whole % 60)}`
    : `${Math.floor(whole / 3600)}:${two((whole / 60) % 60)}:${two(whole % 60)}`;
}
