// Times the page against the command line. `cargo xtask bench browser` builds both and runs this.

import { cpus } from "node:os";
import path from "node:path";

import { cli, launch, root, serve, settled } from "./harness.js";
import { MODES, assertPlanned, firstPlan } from "./planner.js";

const DEMANDS = path.join(root, "benchmarks/nsfnet-x20.csv");
const ORDERS = 1000;
const ROUNDS = 3;
const JOB = ["nsfnet", "--demands", DEMANDS, "--method", "lc", "--orders", ORDERS];

/** Runs in the page before its own scripts, so that all times are by the page's clock. */
function instrument(workers) {
  Object.defineProperty(navigator, "hardwareConcurrency", { value: workers });
  const times = (window.times = { longestTask: 0, longestBefore: 0 });
  new PerformanceObserver((tasks) => {
    for (const { startTime, duration } of tasks.getEntries()) {
      const phase = startTime >= times.start ? "longestTask" : "longestBefore";
      times[phase] = Math.max(times[phase], duration);
    }
  }).observe({ type: "longtask" });
  addEventListener("input", () => Object.assign(times, { start: performance.now(), end: null, longestTask: 0 }), true);
  new MutationObserver(() => {
    if (/\d/.test(document.querySelector("#fibres-co")?.value)) times.firstPlan ??= performance.now();
    if (document.querySelector("main")?.ariaBusy === "false") times.end ??= performance.now();
  }).observe(document, { subtree: true, childList: true, attributeFilter: ["aria-busy"] });
}

async function timePage(browser, url, workers, check) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.addInitScript(instrument, workers);
  await page.goto(url);
  await firstPlan(page);
  await page.click("#more summary");
  // A short run first, so that reading the file and the sweep over AR are not timed.
  await page.fill("#orders", "20");
  await page.setInputFiles("#open", DEMANDS);
  await page.waitForSelector("#demands-field");
  await page.waitForSelector("#stop", { state: "hidden" });
  await page.fill("#orders", String(ORDERS));
  await settled(page);
  const { start, end, ...others } = await page.evaluate(() => window.times);
  if (check) await assertPlanned(page, ...JOB);
  await page.close();
  return { page: end - start, ...others };
}

function timeNative(threads) {
  const start = performance.now();
  MODES.forEach((mode) => cli("plan", ...JOB, "--mode", mode, "--threads", threads));
  return performance.now() - start;
}

const [site, browser] = await Promise.all([serve(), launch()]);
const samples = [];
try {
  // Interleaved, so that a slow spell of the machine weighs on all alike.
  for (let round = 0; round < ROUNDS; round++) {
    for (const workers of [1, 2]) {
      const native = timeNative(workers);
      samples.push({ workers, native, ...(await timePage(browser, site.url, workers, round === 0)) });
    }
  }
  console.log(`${cpus()[0].model}, ${cpus().length} cores; Chromium ${browser.version()}`);
} finally {
  await Promise.all([site.close(), browser.close()]);
}

const sorted = (workers, key) =>
  samples.filter((sample) => sample.workers === workers).map((sample) => sample[key]).sort((a, b) => a - b);
const median = (workers, key) => sorted(workers, key)[ROUNDS >> 1];
const row = (workers) => ({
  "page, ms": Math.round(median(workers, "page")),
  "native, ms": Math.round(median(workers, "native")),
  "page / native": Number((median(workers, "page") / median(workers, "native")).toFixed(2)),
  "first plan, ms": Math.round(median(workers, "firstPlan")),
  "longest task, ms": median(workers, "longestTask"),
  "while loading, ms": median(workers, "longestBefore"),
});

console.log(`${path.basename(DEMANDS)}, lc, ${ORDERS} orders in each mode; medians of ${ROUNDS} rounds`);
console.table({ "1 worker or thread": row(1), "2 workers or threads": row(2) });
console.log(`Two workers are ${(median(1, "page") / median(2, "page")).toFixed(2)} times as fast as one.`);
console.log("A longest task of 0 means that none took over 50 ms.");
