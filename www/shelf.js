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

async function shelf() {
  const request = indexedDB.open("contraflow", 1);
  request.onupgradeneeded = () => request.result.createObjectStore("bundles");
  return (await answer(request)).transaction("bundles", "readwrite").objectStore("bundles");
}

/**
 * @param {string} key The time, so that the oldest sorts first.
 * @param {Uint8Array} bytes
 */
export async function shelve(key, bytes) {
  const store = await shelf();
  store.put(bytes, key);
  for (const old of (await answer(store.getAllKeys())).slice(0, -MOST_KEPT)) store.delete(old);
  await committed(store.transaction);
}

/**
 * @param {string} key
 * @returns {Promise<Uint8Array | undefined>}
 */
export async function unshelve(key) {
  return answer((await shelf()).get(key));
}
