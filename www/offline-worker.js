// The service worker. It keeps one whole build, and a newer build replaces it whole.
//
// `cargo xtask build` fills in the two constants. Every file but index.html and the manual lies in a
// folder named after its build, so no page can ever get a file of another build.

const BUILD = "{build}";
const FILES = ["{files}"];

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
// Several copies of the site may share a host.
const PREFIX = `contraflow ${worker.registration.scope} `;
const ROOT = new URL("./", worker.registration.scope).href;
/** Not every host answers for a folder. */
const PAGE = `${ROOT}index.html`;
/** A classroom's network may hang rather than fail. */
const PATIENCE_MS = 3000;

async function install() {
  const page = await fetch(PAGE, { cache: "no-cache" });
  // While a new build is being uploaded, the page may still be the old one.
  if (!(await page.clone().text()).includes(BUILD)) throw new Error("The page is of another build.");
  const cache = await caches.open(PREFIX + BUILD);
  await cache.addAll(FILES);
  await cache.put(PAGE, page);
  await worker.skipWaiting();
}

/** Keeps the build before this one too, for pages that are still open. */
async function activate() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== PREFIX + BUILD);
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/**
 * A browser refuses a redirected response as a page, so this makes a new one.
 * @param {Response} response
 */
async function whole(response) {
  return new Response(await response.blob(), { headers: response.headers });
}

/**
 * A build's files never change. The page and the manual may, so for those the host comes first.
 * @param {Request} request
 */
async function answer(request) {
  const path = request.url.replace(/[?#].*/, "");
  if (path.startsWith(`${ROOT}app-`)) return (await caches.match(path)) ?? fetch(request);
  const name = path.replace(/\/$/, "/index.html");
  const kept = await caches.match(name, { cacheName: PREFIX + BUILD });
  if (!kept) return fetch(request);
  try {
    const fresh = await fetch(name, { cache: "no-cache", signal: AbortSignal.timeout(PATIENCE_MS) });
    // The body too may never come.
    return await whole(fresh.ok ? fresh : kept);
  } catch {
    return whole(kept);
  }
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => {
  const { method, url } = event.request;
  const rest = url.startsWith(ROOT) ? url.slice(ROOT.length) : "/";
  if (method === "GET" && /^(app-|manual\/|index\.html|[?#]|$)/.test(rest)) event.respondWith(answer(event.request));
});
