// Says so above each table that has more than fits, as many browsers show no scroll bars.
function addCues() {
  for (const box of document.querySelectorAll(".scroll")) {
    const table = box.firstElementChild;
    const cues = [
      table.offsetWidth > box.clientWidth + 1 && "sideways for more columns →",
      box.scrollHeight > box.clientHeight + 1 && `down for all ${table.rows.length - 1} rows ↓`,
    ].filter(Boolean);
    if (cues.length > 0) box.dataset.cue = `Scroll ${cues.join(", ")}`;
    else delete box.dataset.cue;
  }
}

// The live page replaces its tables.
for (const change of ["resize", "load", "tables"]) addEventListener(change, addCues);
// A table under a closed summary has no size yet.
addEventListener("toggle", addCues, true);
