// Words beside a chart's dots, which keep clear of the dots and of each other.
import { colour, font } from "card.js";

const HEIGHT = 12;
// In halves of a tag's size, from above the dot round to its corners.
const SIDES = [
  [0, -1],
  [0, 1],
  [1, 0],
  [-1, 0],
  [1, -1],
  [-1, 1],
  [1, 1],
  [-1, -1],
];

const box = (x, y, width, height) => ({ x, y, halfWidth: width / 2, halfHeight: height / 2 });

const overlap = (one, other) =>
  Math.abs(one.x - other.x) < one.halfWidth + other.halfWidth &&
  Math.abs(one.y - other.y) < one.halfHeight + other.halfHeight;

/** Draws each of `tags`: { x, y, radius, text, colour }. Earlier ones get the room first. */
export function drawTags(plot, tags) {
  const { ctx: pen, bbox } = plot;
  const [width, height] = [bbox.width / devicePixelRatio, bbox.height / devicePixelRatio];
  const inside = ({ x, y, halfWidth, halfHeight }) =>
    x >= halfWidth && x + halfWidth <= width + 16 && y >= halfHeight && y + halfHeight <= height;
  const dots = tags.map(({ x, y, radius }) =>
    box(plot.valToPos(x, "x"), plot.valToPos(y, "y"), 2 * radius, 2 * radius),
  );
  const taken = [...dots];
  pen.save();
  pen.translate(bbox.left, bbox.top);
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.setLineDash([]);
  Object.assign(pen, { font, textAlign: "center", textBaseline: "middle", lineJoin: "round" });
  Object.assign(pen, { strokeStyle: "#fff", lineWidth: 3 });
  tags.forEach((tag, index) => {
    const length = pen.measureText(tag.text).width + 4;
    const place = SIDES.map(([across, down]) =>
      box(
        dots[index].x + across * (length / 2 + (down ? -2 : tag.radius + 1)),
        dots[index].y + down * (HEIGHT / 2 + tag.radius + 1),
        length,
        HEIGHT,
      ),
    ).find((tried) => inside(tried) && !taken.some((other) => overlap(tried, other)));
    if (!place) return;
    taken.push(place);
    pen.fillStyle = colour(tag.colour);
    pen.strokeText(tag.text, place.x, place.y);
    pen.fillText(tag.text, place.x, place.y);
  });
  pen.restore();
}
