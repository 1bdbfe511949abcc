// The pictures that the live page and the report share.
import { createCatalogue } from "catalogue.js";
import { createCells } from "cells.js";
import { createDevices } from "devices.js";
import { createDistance } from "distance.js";
import { createLearning } from "learning.js";
import { createTimelines } from "timelines.js";

/** Fills the page's board, and returns the function that shows a Snapshot on it. */
export function createBoard(onPickCell) {
  const [cell, traffic, receiver] = document.querySelectorAll(".board > div");
  const parts = [
    createDevices(cell),
    createCells(cell, onPickCell),
    createLearning(cell),
    createTimelines(cell, traffic, receiver),
    createCatalogue(receiver),
    createDistance(receiver),
  ];
  return (snapshot) => parts.forEach((show) => show(snapshot));
}
