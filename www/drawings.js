// Keeps the drawings that the user has left for another network. Each has an entry of its own, whose
// key holds its link and whose value is the time, so two tabs cannot overwrite each other's.

const PREFIX = "contraflow-drawing ";

/** @returns {string[]} Their links, the newest first. */
export function storedDrawings() {
  const entries = Object.entries(localStorage).filter(([key]) => key.startsWith(PREFIX));
  return entries.sort(([, a], [, b]) => b - a).map(([key]) => key.slice(PREFIX.length));
}

/** @param {string} link */
export function storeDrawing(link) {
  localStorage.setItem(PREFIX + link, String(Date.now()));
}

/** @param {string} link */
export function removeDrawing(link) {
  localStorage.removeItem(PREFIX + link);
}
