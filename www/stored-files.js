// Keeps opened files that are too large for a link in this browser, so that a reload finds them.

const MOST_KEPT = 8;

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
export function answer(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/**
 * Ends a transaction, and tells how that went: full storage shows only then.
 * @param {IDBTransaction} transaction
 */
export function commit(transaction) {
  // The browser finishes a committed transaction even if the page is left. WebKit would keep an open
  // one waiting in its back/forward cache, and no other page could read the storage.
  transaction.commit();
  return new Promise((resolve, reject) => Object.assign(transaction, { oncomplete: resolve, onabort: reject }));
}

async function connect() {
  const request = indexedDB.open("contraflow", 1);
  request.onupgradeneeded = () => request.result.createObjectStore("bundles");
  return answer(request);
}

// It is opened early, so that files are on their way to storage before the address names them.
const database = connect();
// Whoever uses the database hears of a failure.
database.catch(() => {});

/** @param {IDBTransactionMode} mode */
async function bundles(mode) {
  return (await database).transaction("bundles", mode).objectStore("bundles");
}

/**
 * @param {string} key The time, so that the oldest sorts first.
 * @param {Uint8Array} bytes
 */
export async function storeFiles(key, bytes) {
  const store = await bundles("readwrite");
  store.put(bytes, key);
  await commit(store.transaction);
  const keys = await answer((await bundles("readonly")).getAllKeys());
  const all = await bundles("readwrite");
  for (const old of keys.slice(0, -MOST_KEPT)) all.delete(old);
  await commit(all.transaction);
}

/**
 * @param {string} key
 * @returns {Promise<Uint8Array | undefined>}
 */
export async function loadFiles(key) {
  return answer((await bundles("readonly")).get(key));
}
