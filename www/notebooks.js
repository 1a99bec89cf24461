// Keeps the finished runs of studies, frontiers and simulations in this browser, so that a reload finds them.

import { answer, committed } from "./shelf.js";

const MOST_KEPT = 24;

/** @typedef {{key: string, touched?: number, heading?: object}} Cover */

/** @type {Promise<IDBDatabase> | undefined} */
let opened;

/** @param {IDBTransactionMode} mode */
async function stores(mode) {
  opened ??= (async () => {
    const request = indexedDB.open("contraflow-notebooks", 1);
    request.onupgradeneeded = () => ["covers", "trials"].forEach((name) => request.result.createObjectStore(name));
    return answer(request);
  })();
  const transaction = (await opened).transaction(["covers", "trials"], mode);
  return { transaction, covers: transaction.objectStore("covers"), trials: transaction.objectStore("trials") };
}

/** @param {string} key */
const pagesOf = (key) => IDBKeyRange.bound([key, 0], [key, Infinity]);

/** @type {(a: Cover, b: Cover) => number} */
const newestFirst = (a, b) => (b.touched ?? 0) - (a.touched ?? 0);

/** @returns {Promise<Cover[]>} */
export async function covers() {
  return (await answer((await stores("readonly")).covers.getAll())).sort(newestFirst);
}

/** @param {Cover} cover */
export async function notebookOf(cover) {
  const runs = (await answer((await stores("readonly")).trials.getAll(pagesOf(cover.key)))).flat();
  return cover.heading ? { cover, trials: [], samples: runs } : { cover, trials: runs };
}

/**
 * Adds runs to a notebook. Those from place 0 replace all that it had.
 * @param {Cover} cover
 * @param {number} from
 * @param {unknown[]} added
 */
export async function write(cover, from, added) {
  const { transaction, covers, trials } = await stores("readwrite");
  covers.put({ ...cover, touched: Date.now() }, cover.key);
  if (from === 0) trials.delete(pagesOf(cover.key));
  trials.put(added, [cover.key, from]);
  const old = from === 0 ? (await answer(covers.getAll())).sort(newestFirst).slice(MOST_KEPT) : [];
  for (const { key } of old) {
    covers.delete(key);
    trials.delete(pagesOf(key));
  }
  await committed(transaction);
}
