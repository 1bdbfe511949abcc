// uPlot with this project's look: one chart in a card, with a legend and a tooltip.
import { logTicks } from "axes.js";
import { addKey, colour, createCard, element, font } from "card.js";

const AXIS_WIDTH = 56;

/**
 * Draws rows of data. `spec` has:
 * - id, title, help: for the card
 * - x, y and perhaps right: axes (axes.js); x also has `of`, which takes its value from a row
 * - series: each { label, of, colour }, and perhaps shape (the keys of SHAPES) and axis: "right"
 * - describe(row): the first lines of the tooltip; figures(row): the rest, if not the series' values
 * - overlay(plot): draws on top of the series
 */
export function createChart(parent, spec) {
  const parts = createCard(parent, spec.id, spec.title, spec.help);
  const keys = spec.series.map((series) =>
    addKey(parts.legend, series.label, series.colour, series.shape ?? "line"),
  );
  const tooltip = element(parts.card, "div", "tooltip");
  let rows = [];
  const plot = new uPlot(
    options(spec, () => showTooltip(plot, tooltip, spec, rows)),
    [],
    parts.body,
  );
  new ResizeObserver(() =>
    plot.setSize({ width: parts.body.clientWidth, height: parts.body.clientHeight }),
  ).observe(parts.body);

  function update(newRows) {
    rows = newRows;
    const columns = spec.series.map((series) => rows.map((row) => series.of(row) ?? null));
    columns.forEach((column, index) => {
      keys[index].hidden = rows.length > 0 && column.every((value) => value === null);
    });
    plot.setData([rows.map(spec.x.of), ...columns]);
    const extent = rows.length > 0 ? `, up to ${spec.x.format(spec.x.of(rows.at(-1)))}` : "";
    parts.body.role = "img";
    parts.body.ariaLabel = spec.title + extent;
  }
  return { ...parts, update };
}

const dots = (size, fill) => ({ paths: () => null, points: { show: true, size, fill, width: 2 } });

const SHAPES = {
  line: () => ({}),
  faint: () => ({ width: 1 }),
  area: (stroke) => ({ fill: `${stroke}24` }),
  tail: (stroke) => ({ fill: `${stroke}24`, paths: uPlot.paths.stepped({ align: -1 }) }),
  block: (stroke) => ({ fill: `${stroke}b0` }),
  limit: () => ({ dash: [6, 4], paths: uPlot.paths.stepped({ align: 1 }) }),
  steps: () => ({ width: 2, paths: uPlot.paths.stepped({ align: 1 }) }),
  bars: (stroke) => ({ fill: stroke, width: 0, paths: uPlot.paths.bars({ size: [0.8, 60] }) }),
  dot: (stroke) => dots(7, stroke),
  ring: () => dots(17, "transparent"),
};

// A value between two gaps has no line to show it.
function lonePoints(plot, index) {
  const values = plot.data[index];
  const lone = (i) => values[i] !== null && values[i - 1] == null && values[i + 1] == null;
  return [...values.keys()].filter(lone);
}

function seriesOptions(series) {
  const stroke = colour(series.colour);
  return {
    stroke,
    width: 1.5,
    scale: series.axis ?? "y",
    points: {
      show: false,
      size: 3,
      fill: stroke,
      filter: series.shape === "bars" ? null : lonePoints,
    },
    ...SHAPES[series.shape ?? "line"](stroke),
  };
}

function axisOptions(scale, axis) {
  const space = scale === "x" ? 64 : 24;
  const ticks = (plot, index, low, high) =>
    logTicks(
      low,
      high,
      (scale === "x" ? plot.bbox.width : plot.bbox.height) / devicePixelRatio / (0.8 * space),
    );
  return {
    scale,
    font,
    space,
    side: { x: 2, y: 3, right: 1 }[scale],
    size: scale === "x" ? 20 : AXIS_WIDTH,
    gap: 4,
    label: axis.label,
    labelFont: font,
    labelSize: 15,
    stroke: colour(axis.colour ?? "muted"),
    ticks: { show: false },
    grid: { show: scale !== "right", stroke: colour("line"), width: 1 },
    values: (plot, values) => values.map(axis.format),
    ...(axis.steps && { incrs: axis.steps }),
    ...(axis.log && { splits: ticks, filter: (plot, values) => values }),
  };
}

function scaleOptions(axis) {
  const range = axis.range ?? ((low, high) => [low ?? 0, high > low ? high : (low ?? 0) + 1]);
  return { time: false, distr: axis.log ? 3 : 1, range: (plot, low, high) => range(low, high) };
}

function options(spec, onCursor) {
  const scales = ["x", "y", "right"].filter((scale) => spec[scale]);
  return {
    width: 300,
    height: 150,
    padding: [8, spec.right ? 0 : (spec.rightMargin ?? 20), 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false, y: false }, points: { show: false } },
    scales: Object.fromEntries(scales.map((scale) => [scale, scaleOptions(spec[scale])])),
    axes: scales.map((scale) => axisOptions(scale, spec[scale])),
    series: [{}, ...spec.series.map(seriesOptions)],
    hooks: { setCursor: [onCursor], draw: spec.overlay ? [spec.overlay] : [] },
  };
}

function showTooltip(plot, tooltip, spec, rows) {
  const row = rows[plot.cursor.idx];
  tooltip.hidden = !row;
  if (!row) return;
  const values = spec.series
    .filter((series) => series.of(row) != null)
    .map((series) => `${series.label}: ${spec[series.axis ?? "y"].format(series.of(row))}`);
  const heading = spec.describe?.(row) ?? [spec.x.format(spec.x.of(row))];
  tooltip.textContent = [...heading, ...(spec.figures?.(row) ?? values)].join("\n");
  tooltip.classList.toggle("left", plot.cursor.left > plot.over.clientWidth / 2);
}
