// Keeps opened files that are too large for a link in this browser, so that a reload finds them.

const MOST_KEPT = 8;

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function answer(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function shelf() {
  const request = indexedDB.open("contraflow", 1);
  request.onupgradeneeded = () => request.result.createObjectStore("bundles");
  return (await answer(request)).transaction("bundles", "readwrite").objectStore("bundles");
}

/**
 * @param {Uint8Array} bytes
 * @returns {Promise<string>} The key, which is the time, so that the oldest sorts first.
 */
export async function shelve(bytes) {
  const store = await shelf();
  const key = String(Date.now());
  for (const old of (await answer(store.getAllKeys())).slice(0, 1 - MOST_KEPT)) store.delete(old);
  await answer(store.put(bytes, key));
  return key;
}

/**
 * @param {string} key
 * @returns {Promise<Uint8Array | undefined>}
 */
export async function unshelve(key) {
  return answer((await shelf()).get(key));
}
