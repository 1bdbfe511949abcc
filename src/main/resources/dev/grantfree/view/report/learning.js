// What the trainer has learned of the devices and the channel. Its rows are Snapshot.Belief in Java.
import { fromZero, timeAxis } from "axes.js";
import { createChart } from "chart.js";
import { decibels, number, percent } from "format.js";

const DEVICES = {
  id: "learning",
  title: "Learned by the trainer",
  help:
    "What the receiver believes, from its own decisions. Left: the share of the packets that " +
    "the busiest tenth of the devices send. Right: the 90th percentile of the gains over the 10th.",
  left: { label: "busiest tenth", of: (spread) => spread.busiestShare },
  right: { label: "gain spread", of: (spread) => spread.gainsDb },
  axes: [fromZero(percent, 1, 1), fromZero(decibels, 5)],
  caption: (spread) =>
    `Busiest tenth: ${percent(spread.busiestShare)} of packets. ` +
    `Gain spread: ${decibels(spread.gainsDb)}.`,
};

const CHANNEL = {
  id: "learned-channel",
  title: "Channel learned by the trainer",
  help:
    "What the receiver believes, from its observations. Left: the share of a sender's power that " +
    "varies over the pilot. Right: the variance of the noise, with any unknown interference.",
  left: { label: "varying power", of: (spread) => spread.channel.varyingShare },
  right: { label: "noise variance", of: (spread) => spread.channel.noiseVariance },
  axes: [fromZero(percent, 0.05, 1), fromZero(number, 1e-12)],
  caption: ({ channel }) =>
    (channel.frequencyOffset > 0 ? `Offsets up to ${number(channel.frequencyOffset)}. ` : "") +
    (channel.delaySpread > 0 ? `Delay spread: ${number(channel.delaySpread * 1e9)} ns. ` : "") +
    `Noise variance: ${number(channel.noiseVariance)}.` +
    (channel.alarmShare < 1 ? " Thresholds are raised for the false alarms measured." : ""),
};

export function createLearning(parent) {
  const updates = [DEVICES, CHANNEL].map((topic) => createTopic(parent, topic));
  return (snapshot) => updates.forEach((update) => update(snapshot));
}

function createTopic(parent, { id, title, help, left, right, axes, caption }) {
  let span = [0, 1];
  const steps = ({ label, of }) => ({ label, of: (row) => of(row.spread), shape: "steps" });
  const chart = createChart(parent, {
    id,
    title,
    help,
    x: { ...timeAxis(), of: (row) => row.time, range: () => span },
    y: { ...axes[0], colour: "blue" },
    right: { ...axes[1], colour: "green" },
    series: [
      { ...steps(left), colour: "blue" },
      { ...steps(right), colour: "green", axis: "right" },
    ],
  });
  chart.card.hidden = true;
  return ({ beliefs, timeline }) => {
    chart.card.hidden = new Set(beliefs.map((row) => caption(row.spread))).size < 2;
    if (chart.card.hidden) return;
    const latest = beliefs.at(-1);
    span = [0, Math.max(timeline.to, latest.time)];
    chart.update([...beliefs, { ...latest, time: span[1] }]);
    chart.caption.textContent = caption(latest.spread);
  };
}
