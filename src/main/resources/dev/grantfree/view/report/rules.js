// Dashed upright lines on a chart, with labels that keep out of each other's way.
import { colour, font } from "card.js";

const LABEL_ROWS = 2;
const ROW_HEIGHT = 13;
const GAP = 4;

/** Draws each of `rules`: { x, colour } and perhaps a label, which is left out if it finds no room. */
export function drawRules(plot, rules) {
  const { ctx: pen, bbox } = plot;
  const [left, top, width, height] = [bbox.left, bbox.top, bbox.width, bbox.height].map(
    (pixels) => pixels / devicePixelRatio,
  );
  const shown = rules
    .map((rule) => ({ ...rule, at: left + plot.valToPos(rule.x, "x") }))
    .filter(({ at }) => at >= left && at <= left + width);
  pen.save();
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.lineWidth = 1;
  pen.setLineDash([3, 3]);
  for (const rule of shown) {
    pen.strokeStyle = colour(rule.colour);
    pen.stroke(new Path2D(`M${rule.at} ${top}v${height}`));
  }
  drawLabels(
    pen,
    shown.filter((rule) => rule.label),
    top,
    left + width,
  );
  pen.restore();
}

// Later rules choose first: on a live page they matter most.
function drawLabels(pen, rules, top, right) {
  Object.assign(pen, { font, textAlign: "left", textBaseline: "top" });
  const rows = Array.from({ length: LABEL_ROWS }, () => []);
  for (const rule of rules.reverse()) {
    const width = pen.measureText(rule.label).width;
    const from = rule.at + GAP + width <= right ? rule.at + GAP : rule.at - GAP - width;
    const clear = ([start, end]) => from > end + GAP || from + width < start - GAP;
    const row = rows.findIndex((taken) => taken.every(clear));
    if (row < 0) continue;
    rows[row].push([from, from + width]);
    pen.fillStyle = "#ffffffd0";
    pen.fillRect(from - 1, top + row * ROW_HEIGHT - 1, width + 2, ROW_HEIGHT);
    pen.fillStyle = colour(rule.colour);
    pen.fillText(rule.label, from, top + row * ROW_HEIGHT);
  }
}
