// Who sent in one slot, and what the base station made of it. Shapes differ as well as colours.
import { addKey, colour, createCard, element, font } from "card.js";
import { count, metres } from "format.js";

function disc(pen, x, y, radius) {
  pen.moveTo(x + radius, y);
  pen.arc(x, y, radius, 0, 2 * Math.PI);
}

function square(pen, x, y, radius) {
  pen.rect(x - radius, y - radius, 2 * radius, 2 * radius);
}

function triangle(pen, x, y, radius) {
  pen.moveTo(x, y - 1.3 * radius);
  pen.lineTo(x + 1.3 * radius, y + radius);
  pen.lineTo(x - 1.3 * radius, y + radius);
  pen.closePath();
}

// In drawing order, so that the rare kinds lie on top.
const KINDS = [
  { name: "detected", label: "detected", colour: "blue", shape: "dot", trace: disc },
  { name: "lost", label: "in a lost slot", colour: "muted", shape: "dot", trace: disc, rare: true },
  { name: "missed", label: "missed", colour: "vermilion", shape: "square", trace: square },
  { name: "falseAlarms", label: "false", colour: "orange", shape: "triangle", trace: triangle },
];

// Random access has only these kinds, under other names.
const OF_PREAMBLES = { detected: "answered", missed: "unanswered" };

/** Tiles in rows, in the order of their devices. */
function gridOf(layout, width, height) {
  const columns = Math.ceil(Math.sqrt((layout.tiles * width) / height));
  const rows = Math.ceil(layout.tiles / columns);
  const pitch = Math.min(width / (columns + 0.3), height / (rows + 0.3));
  const left = (width - pitch * (columns - 1)) / 2;
  const top = (height - pitch * (rows - 1)) / 2;
  return {
    radius: Math.min(12, 0.44 * pitch),
    place: (tile) => [left + pitch * (tile % columns), top + pitch * Math.floor(tile / columns)],
  };
}

/** Tiles where they stand. */
function mapOf(layout, width, height) {
  const reach = Math.min(width, height) / 2 - 6;
  const scale = reach / layout.radius;
  const at = (spots, index) => [
    width / 2 + scale * spots.x[index],
    height / 2 - scale * spots.y[index],
  ];
  return {
    reach,
    stations: layout.stations.x.map((_, index) => at(layout.stations, index)),
    radius: Math.max(2, Math.min(6, (0.85 * reach) / Math.sqrt(layout.tiles))),
    place: (tile) => at(layout, tile),
  };
}

function drawBorder(pen, x, y, reach, layout) {
  pen.strokeStyle = colour("idle");
  pen.beginPath();
  (layout.square ? square : disc)(pen, x, y, reach);
  pen.stroke();
  pen.fillStyle = colour("muted");
  pen.font = font;
  if (layout.square) pen.fillText(metres(2 * layout.radius), x - reach + 4, y - reach + 12);
  else pen.fillText(metres(layout.radius), x + 0.74 * reach, y - 0.74 * reach);
}

function drawStation(pen, x, y) {
  pen.strokeStyle = colour("ink");
  pen.lineWidth = 1.5;
  pen.stroke(
    new Path2D(`M${x - 4} ${y + 8}l4-11l4 11M${x - 5} ${y - 8}q-3 4 0 8M${x + 5} ${y - 8}q3 4 0 8`),
  );
}

function draw(canvas, layout, slot) {
  const { clientWidth: width, clientHeight: height } = canvas.parentElement;
  if (width === 0 || height === 0) return;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  const placed = layout.x.length > 0;
  const { place, radius, reach, stations = [] } = (placed ? mapOf : gridOf)(layout, width, height);
  const fill = (tiles, colourName, trace, size) => {
    pen.fillStyle = colour(colourName);
    for (const tile of tiles) {
      pen.beginPath();
      trace(pen, ...place(tile), size);
      pen.fill();
    }
  };
  fill(Array(layout.tiles).keys(), "idle", disc, 0.55 * radius);
  if (placed) drawBorder(pen, width / 2, height / 2, reach, layout);
  stations.forEach((station) => drawStation(pen, ...station));
  KINDS.forEach((kind) => fill(slot[kind.name].tiles, kind.colour, kind.trace, radius));
}

export function createDevices(parent) {
  const help = "Grey devices are silent. False: detected although silent.";
  const { card, heading, legend, body, caption } = createCard(parent, "devices", "Devices", help);
  const keys = KINDS.map((kind) => addKey(legend, kind.label, kind.colour, kind.shape));
  const canvas = element(body, "canvas");
  let layout = null;
  let slot = null;
  const redraw = () => layout && slot && draw(canvas, layout, slot);
  new ResizeObserver(redraw).observe(body);

  return (snapshot) => {
    layout = snapshot.layout;
    slot = snapshot.devices;
    card.hidden = snapshot.cells.length > 0;
    KINDS.forEach((kind, index) => {
      const devices = slot?.[kind.name].devices ?? 0;
      const label = snapshot.measures.includes("unanswered") ? OF_PREAMBLES[kind.name] : kind.label;
      keys[index].textContent = `${count(devices)} ${label}`;
      keys[index].hidden = !label || Boolean(kind.rare) !== slot?.lost.devices > 0;
    });
    heading.textContent = slot ? `Who sent in slot ${count(slot.slot)}` : "Nobody has sent yet";
    caption.textContent = layout?.caption ?? "";
    redraw();
  };
}
