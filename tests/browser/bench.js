// Times the page against the command line. `cargo xtask bench browser` builds both and runs this.

import { cpus } from "node:os";
import path from "node:path";

import { cli, launch, root, serve, settled } from "./harness.js";
import { MODES, PROJECTOR, assertPlanned, fill, firstPlan, shows } from "./planner.js";

const DEMANDS = path.join(root, "benchmarks/nsfnet-x20.csv");
const ORDERS = 1000;
const ROUNDS = 5;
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
  // A short run first, so that reading the file and the sweep over AR are not timed.
  await fill(page, "#orders", "20");
  await page.setInputFiles("#open", DEMANDS);
  await page.waitForSelector("#demands-field");
  await settled(page);
  await shows(page, "asymmetry-flag", "lines: best of");
  await fill(page, "#orders", String(ORDERS));
  await settled(page);
  const { start, end, ...others } = await page.evaluate(() => window.times);
  if (check) await assertPlanned(page, ...JOB);
  await page.close();
  return { page: end - start, ...others };
}

/** The longest task while each slider is dragged from end to end and back, and how often the counts changed. */
async function timeDrags(browser, url) {
  const page = await browser.newPage(PROJECTOR);
  await page.addInitScript(instrument, cpus().length);
  await page.goto(url);
  await settled(page);
  // Until the offline copy is made.
  await page.waitForTimeout(4000);
  await page.evaluate(() => {
    Object.assign(window, { longest: 0, results: 0 });
    new PerformanceObserver((tasks) => tasks.getEntries().forEach(({ duration }) => (window.longest = Math.max(window.longest, duration)))).observe({ type: "longtask" });
    new MutationObserver(() => window.results++).observe(document.querySelector("#detail-co"), { childList: true });
  });
  const start = performance.now();
  for (const slider of ["#ar-slider", "#x-slider"]) {
    const { x, y, width, height } = await page.locator(slider).boundingBox();
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    for (let step = 0; step <= 150; step++) {
      await page.mouse.move(x + (width * (1 + Math.sin((2 * Math.PI * step) / 150))) / 2, y + height / 2);
      await page.waitForTimeout(16);
    }
    await page.mouse.up();
  }
  const seconds = (performance.now() - start) / 1000;
  const [longest, results] = await page.evaluate(() => [window.longest, window.results]);
  await page.close();
  return { longest, rate: results / seconds };
}

function timeNative(threads) {
  const start = performance.now();
  MODES.forEach((mode) => cli("plan", ...JOB, "--mode", mode, "--threads", threads));
  return performance.now() - start;
}

const SIMULATIONS = [["ff", 1, 4_000_000], ["ff", 7, 400_000], ["priced", 7, 100_000]];

/** Each design has one load and seed, and the page has one worker. */
async function timeSimulation(browser, url, [policy, cores, requests]) {
  const own = { policy, requests, fibres: 2, load: 64 * cores, seeds: 1 };
  const page = await browser.newPage();
  await page.addInitScript(instrument, 1);
  const fields = Object.entries(own).map(([name, value]) => `&live-${name}=${value}`);
  await page.goto(`${url}#v=1&view=traffic&x=40&orders=1&cores=${cores}${fields.join("")}`);
  await settled(page);
  // Until the AR charts are planned and the offline copy is made.
  await page.waitForTimeout(4000);
  const time = await page.evaluate(() => new Promise((resolve) => {
    const [start, status] = [performance.now(), document.querySelector("#live-status")];
    new MutationObserver(() => /^Finished/.test(status.textContent) && resolve(performance.now() - start)).observe(status, { childList: true });
    document.querySelector("#live-start").click();
  }));
  await page.close();
  const flags = Object.entries(own).flatMap(([name, value]) => [`--${name}`, value]);
  const again = performance.now();
  cli("simulate", "nsfnet", "--x", 40, "--ar", 3, "--cores", cores, "--mode", MODES.join(), "--threads", 1, ...flags);
  return { rate: (2000 * requests) / time, ratio: time / (performance.now() - again) };
}

const [site, browser] = await Promise.all([serve(), launch()]);
const samples = [];
const drags = [];
const simulations = SIMULATIONS.map(() => []);
try {
  // Interleaved, so that a slow spell of the machine weighs on all alike.
  for (let round = 0; round < ROUNDS; round++) {
    for (const workers of [1, 2]) {
      const native = timeNative(workers);
      const times = await timePage(browser, site.url, workers, round === 0);
      samples.push({ workers, native, ratio: times.page / native, ...times });
    }
    drags.push(await timeDrags(browser, site.url));
    for (const [place, job] of SIMULATIONS.entries()) simulations[place].push(await timeSimulation(browser, site.url, job));
  }
  console.log(`${cpus()[0].model}, ${cpus().length} cores; Chromium ${browser.version()}`);
} finally {
  await Promise.all([site.close(), browser.close()]);
}

const median = (rounds, key) => rounds.map((round) => round[key]).sort((a, b) => a - b)[ROUNDS >> 1];
const [one, two] = [1, 2].map((workers) => samples.filter((sample) => sample.workers === workers));
const row = (rounds) => ({
  "page, ms": Math.round(median(rounds, "page")),
  "native, ms": Math.round(median(rounds, "native")),
  "page / native": Number(median(rounds, "ratio").toFixed(2)),
  "first plan, ms": Math.round(median(rounds, "firstPlan")),
  "longest task, ms": median(rounds, "longestTask"),
  "while loading, ms": median(rounds, "longestBefore"),
});

console.log(`${path.basename(DEMANDS)}, lc, ${ORDERS} orders in each mode; medians of ${ROUNDS} rounds`);
console.table({ "1 worker or thread": row(one), "2 workers or threads": row(two) });
console.log(`Two workers are ${(median(one, "page") / median(two, "page")).toFixed(2)} times as fast as one.`);
for (const { longest, rate } of drags) console.log(`While the sliders are dragged: ${rate.toFixed(1)} new results a second; longest task ${longest} ms.`);
console.log("A longest task of 0 means that none took over 50 ms.");
for (const [place, [policy, cores]] of SIMULATIONS.entries()) {
  const [rate, ratio] = ["rate", "ratio"].map((key) => median(simulations[place], key));
  console.log(`simulate, ${policy}, cores ${cores}: ${Math.round(rate)} requests/s in the page, ${ratio.toFixed(2)} times the native time`);
}
