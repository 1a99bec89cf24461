// The page as a whole: open to everyone, and steady under rough use.

import assert from "node:assert/strict";

import axe from "axe-core";

import { pageTest, settled, upload } from "./harness.js";
import { ORDERS, SMALL, TRAFFIC, assertPlanned, choose, click, firstPlan, set, visit } from "./planner.js";

async function assertAccessible(page, where) {
  await page.waitForTimeout(500);
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  assert.deepEqual(serious.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${where}: ${id} at ${target}`)), []);
  assert(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${where} scrolls sideways`);
}

for (const [colorScheme, width] of [["light", 1440], ["dark", 320]]) {
  pageTest(`axe finds no serious fault in any view: ${colorScheme}, ${width} pixels wide`, async ({ page, url }) => {
    await visit(page, url);
    await click(page, "#physical > summary");
    await upload(page, { "vague.csv": "from,to,weight\nN1,N2,7\nN2,N3,9\n" });
    await page.click("#readings summary");
    await set(page, { requests: 60, method: "search", "time-limit": 0.3, "one-way": true });
    await settled(page);
    await page.click("#details-title");
    await page.click("#explain");
    await page.click("#map summary");
    await assertAccessible(page, "plan");
    await page.click("#explain");
    await page.fill("#x", "1");
    await click(page, "#export");
    await assertAccessible(page, "export");
    await page.keyboard.press("Escape");
    await assertAccessible(page, "error");
    await set(page, SMALL);
    await page.click("#to-studies");
    await page.click("#paper-13a");
    await page.locator("#study-status", { hasText: /^[1-9]/ }).waitFor();
    await page.click("#study-stop");
    await assertAccessible(page, "studies");
    await page.click("#to-traffic");
    await page.click("#live-more summary");
    await page.click("#live-start");
    await page.locator("#live-status", { hasText: "Finished" }).waitFor({ timeout: 120_000 });
    await assertAccessible(page, "traffic");
    await page.click("#to-lesson");
    for (const step of ["light", 1, 2, 3, 4, "cut", "tide", "conclusion", "exercises"]) {
      await page.click(`#to-step-${step}`);
      await assertAccessible(page, `step ${step}`);
    }
    await page.click("#exercise-2");
    await assertAccessible(page, "exercise");
    await page.click("#exercise-end");
    await click(page, "#pin");
    await click(page, "#edit");
    await page.selectOption("#picked", "n0");
    await assertAccessible(page, "editor");
    await click(page, "#widen");
    await assertAccessible(page, "whole window");
    await page.goto(`${url}manual/page.html`);
    await assertAccessible(page, "manual");
  }, { colorScheme, viewport: { width, height: 800 } });
}

pageTest("rough use leaves the right result", async ({ page, url }) => {
  await page.goto(`${url}#v=1&orders=1000000`);
  await firstPlan(page);
  for (let round = 0; round < 4; round++) {
    for (const x of [12, 31, 44]) await page.locator("#x-slider").fill(String(x + round));
    await choose(page, "#method", round % 2 ? "lc" : "search");
    await page.click("#to-studies");
    await page.click("#sweep-start");
    await page.click("#to-lesson");
    await upload(page, { "bad.csv": "source,target,km\nA,B,-1\n" });
    await page.goBack();
    await page.goForward();
    await page.click("#to-plan");
    await page.click("#stop");
  }
  await set(page, { x: 20, method: "lc", orders: ORDERS });
  await assertPlanned(page, "nsfnet", ...TRAFFIC, "--orders", ORDERS);
});

pageTest("memory does not grow over 200 runs", async ({ page, url, context }) => {
  await page.addInitScript(() => {
    const { instantiate } = WebAssembly;
    WebAssembly.instantiate = async (...args) => (window.program = await instantiate(...args));
  });
  await visit(page, url, 1);
  const session = await context.newCDPSession(page);
  const usageAfter = async (runs) => {
    for (let run = 0; run < runs; run++) {
      await set(page, { x: 10 + (run % 20) });
      await settled(page);
    }
    await page.waitForSelector("#stop", { state: "hidden" });
    await page.waitForTimeout(500);
    await session.send("HeapProfiler.collectGarbage");
    const { usedSize } = await session.send("Runtime.getHeapUsage");
    const { nodes, jsEventListeners } = await session.send("Memory.getDOMCounters");
    return { heap: usedSize, nodes, jsEventListeners, wasm: await page.evaluate(() => window.program.exports.memory.buffer.byteLength) };
  };
  const [before, after] = [await usageAfter(40), await usageAfter(200)];
  for (const [name, size] of Object.entries(after)) assert(size <= 1.25 * before[name], `${name} grew from ${before[name]} to ${size}`);
  assert(page.workers().length <= (await page.evaluate(() => navigator.hardwareConcurrency)));
});
