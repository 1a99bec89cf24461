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
 * Full storage shows only at the end of a transaction.
 * @param {IDBTransaction} transaction
 */
export function committed(transaction) {
  return new Promise((resolve, reject) => Object.assign(transaction, { oncomplete: resolve, onabort: reject }));
}

async function connect() {
  const request = indexedDB.open("contraflow", 1);
  request.onupgradeneeded = () => request.result.createObjectStore("bundles");
  return answer(request);
}

// It is opened early, so that files are on their way to storage before the address names them.
const database = connect();
// Whoever uses the shelf hears of a failure.
database.catch(() => {});

async function shelf() {
  return (await database).transaction("bundles", "readwrite").objectStore("bundles");
}

/**
 * @param {string} key The time, so that the oldest sorts first.
 * @param {Uint8Array} bytes
 */
export async function shelve(key, bytes) {
  const store = await shelf();
  store.put(bytes, key);
  // The browser finishes a committed transaction even if the page is reloaded.
  store.transaction.commit();
  await committed(store.transaction);
  const all = await shelf();
  for (const old of (await answer(all.getAllKeys())).slice(0, -MOST_KEPT)) all.delete(old);
}

/**
 * @param {string} key
 * @returns {Promise<Uint8Array | undefined>}
 */
export async function unshelve(key) {
  return answer((await shelf()).get(key));
}
