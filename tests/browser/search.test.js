import assert from "node:assert/strict";

import { pageTest, settled, upload } from "./harness.js";
import { SMALL, SMALL_ARGS, assertPlanned, choose, click, figures, pick, saved, set, shows, visit } from "./planner.js";

pageTest("search gives the command line's plans, with their bounds and curves", async ({ page, url }) => {
  await visit(page, url);
  await set(page, { ...SMALL, method: "search", "time-limit": "" });
  await assertPlanned(page, ...SMALL_ARGS, "--method", "search");
  assert.match(await page.textContent("#status"), /Planned by search/);
  assert.match(await page.textContent("#proof-counter"), /optimal|At least \d+ fibres are needed/);
  await click(page, "#search-fibres summary");
  await page.locator("#search-fibres td", { hasText: "Lower bound" }).first().waitFor();
});

pageTest("Stop keeps the best plan that a search has found", async ({ page, url }) => {
  await visit(page, url);
  const [{ fibres: greedy }] = await figures(page);
  await set(page, { method: "search", "time-limit": 600 });
  await page.waitForFunction((count) => document.querySelector("#fibres-counter").value < count, greedy);
  await page.click("#stop");
  await settled(page);
  assert((await figures(page))[0].fibres < greedy);
  assert.match(await page.textContent("#status"), /search.*stopped/);
});

pageTest("Stop stays where it is while the results change", async ({ page, url }) => {
  await visit(page, url);
  await set(page, { method: "search", "time-limit": 600 });
  const place = () => page.locator("#stop").evaluate((button) => [button.offsetLeft, button.offsetTop]);
  const first = await place();
  await shows(page, "proof-counter", "optimal");
  assert.deepEqual(await place(), first);
});

pageTest("a point of the frontier opens its plan", async ({ page, url }) => {
  await visit(page, url);
  await set(page, { ...SMALL, "time-limit": 1 });
  await settled(page);
  await click(page, "#frontier-start");
  await page.locator("#frontier-note", { hasText: /^Click/ }).waitFor({ timeout: 90_000 });
  await page.waitForTimeout(200);
  const tip = await pick(page, "frontier", 2);
  await settled(page);
  assert.match(tip, new RegExp(`allowed: ${await page.inputValue("#max-fibres")}\n`));
  assert(tip.endsWith(`: ${(await figures(page))[0].crosstalk}`), tip);
});

pageTest("exact refuses a large model, proves a small one and saves it", async ({ page, url }) => {
  await visit(page, url);
  await choose(page, "#method", "exact");
  assert.match(await page.textContent("#method-field #alert"), /variables.*search/);
  await set(page, { slots: 4 });
  await upload(page, {
    "ring.csv": "source,target,km\nA,B,1\nB,C,1\nA,C,1\n",
    "demands.csv": "source,target,slots\nA,B,4\nA,B,3\nB,A,2\nA,C,4\nC,A,1\nB,C,3\nC,B,4\nA,B,2\n",
  });
  await settled(page);
  assert.equal(await page.textContent("#fibres-counter"), "2");
  assert.match(await page.textContent("#proof-counter"), /^Optimal on its candidate routes, but .* single point of failure$/);
  assert.match(String((await saved(page, "#save-model")).bytes), /Subject To/);
});
