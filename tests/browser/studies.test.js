import assert from "node:assert/strict";

import { cli, pageTest, settled } from "./harness.js";
import { ORDERS, SMALL, SMALL_ARGS, figures, fill, pick, saved, set, visit } from "./planner.js";

const finished = (page) => page.locator("#study-status", { hasText: "Finished" }).waitFor({ timeout: 120_000 });

async function sweep(page, url, fields) {
  await visit(page, url);
  await set(page, SMALL);
  await page.click("#to-studies");
  await page.selectOption("#over", "ar");
  for (const [id, value] of Object.entries(fields)) await fill(page, `#${id}`, String(value));
  await page.click("#sweep-start");
}

pageTest("a sweep gives the command line's runs, and saves them and its charts", async ({ page, url }) => {
  await sweep(page, url, { values: "1, 2.5", seeds: 3, "sweep-orders": ORDERS });
  await finished(page);
  const [head, ...rows] = String((await saved(page, "#study-csv")).bytes).trim().split("\n").map((line) => line.split(","));
  const columns = ["x", "ar", "mode", "method", "seed", "fibres", "crosstalk"];
  const { runs } = JSON.parse(cli("sweep", ...SMALL_ARGS, "--over", "ar", "--values", "1,2.5", "--seeds", 3, "--json"));
  assert.equal(runs.length, 24);
  assert.deepEqual(
    rows.map((row) => columns.map((name) => row[head.indexOf(name)].replace(/\.0$/, ""))),
    runs.map((run) => columns.map((name) => String(run[name]))),
  );
  assert.match(String((await saved(page, "#study-fibres button:text('SVG')")).bytes), /Counter-propagating, least cost.*slots\s+30/s);
  assert.equal(String((await saved(page, "#study-crosstalk button:text('PNG')")).bytes.subarray(1, 4)), "PNG");

  assert.match(await pick(page, "study-fibres", 2), /Counter-propagating, first fit.*2\.5.*±/s);
  await page.waitForSelector("#plan-view");
  await settled(page);
  const run = runs.find(({ ar, mode, method }) => ar === 2.5 && mode === "counter" && method === "ff");
  assert(Math.abs((await figures(page))[0].crosstalk - run.average_crosstalk) < 0.06);
  await page.goBack();
  await page.waitForSelector("#study-panel");
});

pageTest("a sweep shows the time left, stops, and explains bad values", async ({ page, url }) => {
  await sweep(page, url, { seeds: 500, "sweep-orders": 200 });
  await page.locator("#study-status", { hasText: /^[1-9]\d* of.*left/ }).waitFor();
  await page.click("#study-stop");
  await page.locator("#study-status", { hasText: "Stopped after" }).waitFor();
  await page.fill("#x", "12");
  await page.locator("#study-status", { hasText: "settings have changed" }).waitFor();
  await page.fill("#values", "1, 0.5");
  await page.click("#sweep-start");
  assert.match(await page.textContent("#values-field #alert"), /AR is 0.5/);
});

pageTest("one click reruns a figure of the paper", async ({ page, url }) => {
  await page.goto(`${url}#v=1&view=studies&orders=1`);
  await page.click("#paper-13a");
  await finished(page);
  assert.match(await page.textContent("#study-claims"), /counter below co, up to63 % †[\d.]+ ± /);
  await page.click("#study-full");
  await page.locator("#study-caption", { hasText: "tries 1000" }).waitFor();
  await page.click("#paper-14");
  await page.locator("#study-title", { hasText: "Figure 14" }).waitFor();
  await finished(page);
  await page.waitForTimeout(300);
  assert.match(String((await saved(page, "#study-layouts button:text('SVG')")).bytes), /19 cores, AR 6/);
});
