// Starts the page, or says plainly why it cannot run.

import start from "./contraflow-ui.js";
import { compile } from "./spawn.js";

/** The smallest module with a vector instruction: one function that returns `i8x16.splat(0)`. */
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11];

/** Fetching the files that only offline work needs must not slow the first plan. */
const OFFLINE_DELAY_MS = 1500;
const TYPEFACE_PATIENCE_MS = 2000;

/** @returns {string | undefined} */
function missingFeature() {
  if (typeof WebAssembly !== "object") return "WebAssembly";
  if (!WebAssembly.validate(new Uint8Array(SIMD_PROBE))) return "WebAssembly SIMD";
  if (typeof Worker !== "function") return "Web Workers";
}

/** @param {string} reason */
function explain(reason) {
  const message = Object.assign(document.createElement("p"), { className: "panel", textContent: reason });
  message.setAttribute("role", "alert");
  const main = document.querySelector("main");
  main?.replaceChildren(message);
  main?.setAttribute("aria-busy", "false");
  main?.classList.add("unable");
}

/** Says that the page needs the network. */
function tellOfflineFailure() {
  const status = document.getElementById("offline-failure");
  if (status) status.textContent = "This browser could not keep the page for offline use.";
}

async function keepOffline() {
  try {
    const registration = await navigator.serviceWorker.register("./offline-worker.js");
    const worker = registration.installing;
    worker?.addEventListener("statechange", () => {
      if (worker.state === "redundant" && !registration.active) tellOfflineFailure();
    });
  } catch {
    // Plain HTTP and some frames have no service workers.
    tellOfflineFailure();
  }
}

const missing = missingFeature();
if (missing) {
  explain(`Contraflow needs ${missing}, which this browser lacks or has switched off. Please use a current Chrome, Edge, Firefox or Safari.`);
} else {
  // Compiled side by side with the page's own program.
  compile("planner").catch(() => {});
  // A canvas does not redraw when its typeface arrives, so the page waits a little for that.
  const typeface = Promise.race([
    document.fonts.load('1em "Source Sans 3"').catch(() => {}),
    new Promise((resolve) => setTimeout(resolve, TYPEFACE_PATIENCE_MS)),
  ]);
  Promise.all([compile("contraflow-ui"), typeface])
    .then(([module]) => start({ module_or_path: module }))
    .then(() => setTimeout(keepOffline, OFFLINE_DELAY_MS))
    .catch((error) => explain(`Contraflow could not start (${error}). Please check the connection and reload.`));
}
