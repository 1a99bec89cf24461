// Storage that another tab keeps busy holds nothing up without a word, and loses nothing.

import assert from "node:assert/strict";

import { pageTest, settled, upload } from "./harness.js";
import { LARGE_STAR, SMALL_LINK, shows } from "./planner.js";

const TRAFFIC = `${SMALL_LINK}&view=traffic&live-fibres=2&live-load=400&live-requests=500`;

/** Keeps a database busy from a tab of its own. Gives the function that closes that tab. */
async function occupy(page, url, database) {
  const other = await page.context().newPage();
  await other.goto(`${url}manual/index.html`);
  await other.evaluate(async (name) => {
    const request = indexedDB.open(name);
    await new Promise((resolve) => (request.onsuccess = resolve));
    const stores = [...request.result.objectStoreNames];
    const store = request.result.transaction(stores, "readwrite").objectStore(stores[0]);
    const keepBusy = (then) => (store.count().onsuccess = () => (then?.(), keepBusy()));
    await new Promise(keepBusy);
  }, database);
  await page.bringToFront();
  return () => other.close();
}

const storedRuns = (page) =>
  page.evaluate(async () => {
    const answer = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await answer(indexedDB.open("contraflow-notebooks"));
    return answer(database.transaction("trials").objectStore("trials").count());
  });

pageTest("a simulation runs while storage is silent, and is stored once it answers", async ({ page, url }) => {
  await page.goto(url + TRAFFIC);
  await page.click("#live-start");
  await shows(page, "live-status", /^Finished 10 of 10 runs\.$/);
  const release = await occupy(page, url, "contraflow-notebooks");
  await page.goto("about:blank");
  await page.goto(url + TRAFFIC.replace("load=400", "load=300"));
  await page.click("#live-start");
  await shows(page, "live-status", /^Finished 10 of 10 runs\..*storage has not answered/);
  await release();
  await shows(page, "live-status", /^Finished 10 of 10 runs\.$/);
  assert.equal(await storedRuns(page), 20);
});

pageTest("a link whose files are slow to come says so, and opens when they do", async ({ page, url }) => {
  await page.goto(`${url}#v=1&orders=1`);
  await upload(page, { "star.csv": LARGE_STAR });
  await page.waitForURL(/shelf=/);
  const release = await occupy(page, url, "contraflow");
  await page.reload();
  await shows(page, "alert", "slow to come");
  await release();
  await shows(page, "map-title", "1,501 nodes");
  await settled(page);
  assert.equal(await page.textContent("#alert"), "");
});
