// Keeps the finished runs of studies, frontiers and simulations in this browser, so that a reload finds them.
//
// Each run is stored under its own number, so two tabs cannot overwrite each other's. Earlier releases
// stored lists of runs by position; those keys are numbers, and so sort before ours, which are text.
//
// The database, its stores and the field `cover`, which holds the metadata, keep the names that users have stored.

import { answer, commit } from "./stored-files.js";

/** @typedef {{key: string, touched?: number, heading?: object}} Metadata */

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

/**
 * An array sorts after every number and every text.
 * @param {string} key
 */
const runsOf = (key) => IDBKeyRange.bound([key], [key, []]);

/** @returns {Promise<Metadata[]>} The newest first. */
export async function allMetadata() {
  /** @type {Metadata[]} */
  const all = await answer((await stores("readonly")).covers.getAll());
  return all.sort((a, b) => (b.touched ?? 0) - (a.touched ?? 0));
}

/** @param {Metadata} metadata */
export async function read(metadata) {
  const runs = (await answer((await stores("readonly")).trials.getAll(runsOf(metadata.key)))).flat();
  return metadata.heading ? { cover: metadata, trials: [], samples: runs } : { cover: metadata, trials: runs };
}

/**
 * @param {Metadata} metadata
 * @param {[number, unknown][]} runs Each with its number.
 */
export async function write(metadata, runs) {
  const { transaction, covers, trials } = await stores("readwrite");
  covers.put({ ...metadata, touched: Date.now() }, metadata.key);
  for (const [number, run] of runs) trials.put(run, [metadata.key, String(number)]);
  await commit(transaction);
}

/** @param {string} key */
export async function remove(key) {
  const { transaction, covers, trials } = await stores("readwrite");
  covers.delete(key);
  trials.delete(runsOf(key));
  await commit(transaction);
}
