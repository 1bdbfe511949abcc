// All cells at a glance, each coloured by its own verdict.
import { addKey, createCard, element } from "card.js";

const TONES = [
  { tone: "good", label: "well", colour: "sky" },
  { tone: "warn", label: "strained", colour: "orange" },
  { tone: "bad", label: "failing", colour: "vermilion" },
];
const MOST_NUMBERED = 144;
const MOST_WITH_FIGURES = 25;

/** `onPick(index)`, if given, is called when a cell is clicked. */
export function createCells(parent, onPick) {
  const help = "Each tile is a cell, judged as the whole run is above.";
  const { card, legend, body, caption } = createCard(parent, "cells", "Cells", help);
  const keys = TONES.map((tone) => addKey(legend, tone.label, tone.colour, "square"));
  const grid = element(body, "div", "tiles");
  caption.textContent = onPick ? "Click a cell to see its devices." : "";
  card.hidden = true;

  function addTiles(cells) {
    grid.style.setProperty("--columns", Math.ceil(Math.sqrt(cells.length)));
    grid.classList.toggle("dense", cells.length > MOST_NUMBERED);
    for (const { index } of cells) {
      const tile = element(grid, "button");
      if (cells.length <= MOST_WITH_FIGURES) {
        element(tile, "b", "", `Cell ${index}`);
        element(tile, "small");
      } else if (cells.length <= MOST_NUMBERED) {
        element(tile, "span", "", index);
      }
      tile.disabled = !onPick;
      tile.onclick = () => onPick(index);
    }
  }

  return ({ cells }) => {
    card.hidden = cells.length === 0;
    if (grid.children.length === 0) addTiles(cells);
    cells.forEach(({ index, tone, figure }, position) => {
      const tile = grid.children[position];
      tile.className = tone;
      tile.title = figure ? `Cell ${index}: ${figure}` : `Cell ${index}`;
      tile.querySelector("small")?.replaceChildren(figure);
    });
    TONES.forEach(({ tone, label }, index) => {
      keys[index].textContent = `${cells.filter((cell) => cell.tone === tone).length} ${label}`;
    });
  };
}
