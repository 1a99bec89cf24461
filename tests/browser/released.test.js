// What the page of the release 220abd5 saved and stored, and the ids that it had. All must keep working.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";

import { pageTest, root, settled, upload } from "./harness.js";
import { saved, shows } from "./planner.js";

const fixture = (name) => readFileSync(path.join(root, "tests/fixtures/220abd5", name), "utf8");
const { link, shown, stores } = JSON.parse(fixture("storage.json"));

/** Checks the plans; and the simulation, the sweep and the frontier, none of which may be run again. */
async function assertWhole(page) {
  await shows(page, "live-status", /^Finished 8 of 8 runs\.$/);
  assert.equal(String((await saved(page, "#live-csv")).bytes), fixture("page-blocking.csv"));
  await page.click("#to-studies");
  await shows(page, "study-status", "Finished 8 of 8 runs. Click");
  assert.equal(String((await saved(page, "#study-csv")).bytes), fixture("page-runs.csv"));
  await page.click("#to-plan");
  await page.click("#details-title");
  await shows(page, "frontier-start", "Compute again");
  await settled(page);
  for (const [id, text] of Object.entries(shown)) assert.equal(await page.textContent(`#${id}`), text);
  assert.deepEqual([await page.textContent("#alert"), await page.textContent("#notice")], ["", ""]);
}

pageTest("the released project file opens whole", async ({ page, url }) => {
  await page.goto(`${url}#v=1&orders=1`);
  await upload(page, { "project.json": fixture("project.json") });
  await assertWhole(page);
});

pageTest("the runs that the release stored open whole", async ({ page, url }) => {
  await page.goto(`${url}manual/index.html`);
  await page.evaluate(async (stores) => {
    const request = indexedDB.open("contraflow-notebooks", 1);
    request.onupgradeneeded = () => Object.keys(stores).forEach((name) => request.result.createObjectStore(name));
    await new Promise((resolve) => (request.onsuccess = resolve));
    const transaction = request.result.transaction(Object.keys(stores), "readwrite");
    for (const [name, entries] of Object.entries(stores)) entries.forEach(([key, value]) => transaction.objectStore(name).put(value, key));
    await new Promise((resolve) => (transaction.oncomplete = resolve));
  }, stores);
  await page.goto(url + link);
  await assertWhole(page);
});

pageTest("the released CSV of a simulation opens whole", async ({ page, url }) => {
  await page.goto(`${url}#v=1&orders=1`);
  await upload(page, { "blocking.csv": fixture("blocking.csv") });
  await shows(page, "live-status", "Finished 24 of 24");
  assert.equal(String((await saved(page, "#live-csv")).bytes), fixture("blocking.csv"));
});

pageTest("every id of the released page is there, once", async ({ page, url }) => {
  await page.goto(`${url}#v=1&orders=1`);
  await settled(page);
  const ids = await page.evaluate(() => [...document.querySelectorAll("[id]")].map(({ id }) => id));
  assert.deepEqual(fixture("ids.txt").trim().split("\n").filter((id) => !ids.includes(id)), []);
  assert.deepEqual(ids.filter((id, place) => ids.indexOf(id) !== place), []);
});
