// A result says how far it got, and none of the user's work goes without a word.

import assert from "node:assert/strict";

import { pageTest, settled, upload } from "./harness.js";
import { LARGE_STAR, SMALL_LINK, click, drawn, figures, fill, holds, pick, saved, set, shows } from "./planner.js";

const RING = "source,target,km\nA,B,10\nB,C,20\nC,A,15\n";
const LOAD = "source,target,slots\nA,B,4\nC,A,7\n";

const outcome = async (page) => [await figures(page), await page.textContent("#status")];

async function reload(page) {
  await page.reload();
  await settled(page);
}

async function elsewhere(page, address, body) {
  const context = await page.context().browser().newContext();
  const other = await context.newPage();
  await other.goto(address);
  await body(other).finally(() => context.close());
}

for (const [method, fields] of [["least cost", "orders=10000000"], ["search", "method=search&time-limit=600"]]) {
  pageTest(`a stopped ${method} is the same stopped plan after a reload, and from its project file`, async ({ page, url }) => {
    await page.goto(`${url}#v=1&x=40&${fields}`);
    await shows(page, "fibres-co", /\d/);
    await page.waitForTimeout(700);
    const running = await saved(page, "#save-project");
    await shows(page, "notice", "the run was not finished");
    await page.click("#stop");
    await shows(page, "status", "stopped early");
    const [stopped, project] = [await outcome(page), await saved(page, "#save-project")];
    await reload(page);
    assert.deepEqual(await outcome(page), stopped);
    await elsewhere(page, `${url}#v=1&orders=1`, async (other) => {
      await upload(other, { "running.json": running.bytes });
      await shows(other, "status", "stopped early");
      await upload(other, { "stopped.json": project.bytes });
      await settled(other);
      assert.deepEqual(await outcome(other), stopped);
      await click(other, "#reset");
      await shows(other, "status", "Planned by least cost, best of 1,000 tries.");
    });
  });
}

pageTest("Traffic knows that its curves are of a plan that is gone", async ({ page, url }) => {
  await page.goto(`${url}#v=1&network=n6s8&x=16&requests=200&slots=30&method=search&time-limit=600&live-load=30&live-requests=500`);
  await shows(page, "fibres-co", /\d/);
  await page.click("#stop");
  await click(page, "#simulate");
  await shows(page, "live-status", /^Finished 10 of 10 runs.$/);
  await shows(page, "live-caption", "stopped early");
  const csv = String((await saved(page, "#live-csv")).bytes);
  await elsewhere(page, page.url(), async (other) => {
    await shows(other, "live-status", "Finished");
    assert.equal(String((await saved(other, "#live-csv")).bytes), csv);
  });
  await page.click("#to-plan");
  await page.click("#stop");
  await page.click("#to-traffic");
  await shows(page, "live-status", "of earlier plans");
  await page.click("#live-return");
  await shows(page, "live-status", /^Finished 10 of 10 runs.$/);
});

pageTest("Why here? during a run names the same lightpath after a reload, and a conventional one's pair", async ({ page, url }) => {
  await page.goto(`${url}#v=1&network=n6s8&x=16&requests=200&slots=30&orders=10000000`);
  await shows(page, "fibres-co", /\d/);
  await page.click("#slots-view");
  await page.waitForTimeout(2000);
  // A better plan may yet take the pinned lightpath away.
  for (let tries = 0; tries < 20 && !(await page.isVisible("#lesson-view")); tries++) {
    await pick(page, "link-co", 9);
    await page.click("#why", { timeout: 500 }).catch(() => {});
  }
  await shows(page, "demand-pair", "together, as a pair");
  const words = await page.textContent("#demand-words");
  await reload(page);
  await shows(page, "demand-words", words);
  await page.fill("#demand", "999");
  await page.waitForFunction(() => document.querySelector("#demand").value === "100");
});

pageTest("a search's lightpath says why it has no Why here?", async ({ page, url }) => {
  await page.goto(`${url}${SMALL_LINK}&method=search&time-limit=`);
  await settled(page);
  await page.click("#slots-view");
  await drawn(page, "link-counter");
  await pick(page, "link-counter", 8);
  await shows(page, "pinned", "follows only plans by first fit or least cost");
});

pageTest("a corrected network keeps the demands and their scale, and another says what became of them", async ({ page, url }) => {
  await page.goto(`${url}#v=1&orders=2`);
  await upload(page, { "ring.csv": RING, "load.csv": LOAD });
  await holds(page, "demands-file", "load.csv");
  await set(page, { scale: 2, "both-ways": true });
  for (const files of [{ "ring.csv": RING.replace("20", "25") }, { "load.csv": LOAD }]) {
    await upload(page, files);
    await settled(page);
    await click(page, "#export");
    assert.equal(String((await saved(page, "#export-demands")).bytes).trim().split("\n").length, 5);
    await page.keyboard.press("Escape");
    assert.deepEqual([await page.inputValue("#scale"), await page.textContent("#notice")], ["2", ""]);
  }
  await page.selectOption("#network", "nsfnet");
  await shows(page, "notice", "load.csv do not fit");
  await page.selectOption("#network", "file");
  assert.equal(await page.inputValue("#demands"), "file");
});

pageTest("two tabs that run one simulation leave each run in storage once", async ({ page, url, context }) => {
  await page.goto(`${url}${SMALL_LINK}&view=traffic&live-fibres=2&live-load=30&live-seeds=60&live-requests=20000`);
  await page.click("#live-start");
  await shows(page, "live-status", /^[1-9]\d* of 120/);
  const second = await context.newPage();
  await second.goto(page.url());
  await shows(second, "live-status", /^([2-9]\d|1\d\d) of 120|Finished/);
  await second.close();
  await shows(page, "live-status", "Finished 120 of 120");
  const csv = String((await saved(page, "#live-csv")).bytes);
  await page.reload();
  await shows(page, "live-status", "Finished 120 of 120");
  assert.equal(String((await saved(page, "#live-csv")).bytes), csv);
});

pageTest("an older project file leaves the newer runs in storage, and the list tells studies apart", async ({ page, url }) => {
  await page.goto(`${url}${SMALL_LINK}&view=studies&over=ar&values=1,4&seeds=1&sweep-orders=1`);
  await page.click("#sweep-start");
  await shows(page, "study-status", "Finished 8 of 8");
  const { bytes } = await saved(page, "#save-project");
  await fill(page, "#seeds", "3");
  await page.click("#sweep-start");
  await shows(page, "study-status", "Finished 24 of 24");
  await upload(page, { "old.json": bytes });
  await shows(page, "notice", "16 further runs");
  await reload(page);
  await shows(page, "study-status", "Finished 24 of 24");

  await page.fill("#x", "12");
  await page.click("#sweep-start");
  await shows(page, "kept", /1\..*X 12.*8 runs.*2\..*X 16.*24 runs/);
  await page.focus("#kept");
  for (let step = 0; step < 2; step++) await page.keyboard.press("ArrowDown");
  assert.equal(await page.inputValue("#x"), "12");
  await page.click("#kept-open");
  await shows(page, "study-status", "Finished 24 of 24");
});

pageTest("a drawing is still in the list after an exercise, another network and a reload", async ({ page, url }) => {
  await page.goto(`${url}#v=1&orders=1&requests=20&network=drawn&drawn-name=Mine&drawn-nodes=A_0_0*B_90_0&drawn-links=0_1&view=lesson&step=exercises`);
  await page.click("#exercise-2");
  await page.click("#exercise-end");
  await page.selectOption("#network", "n6s8");
  await reload(page);
  await page.selectOption("#network", { label: "Mine (2 nodes, 1 link)" });
  await shows(page, "map-title", "Mine: 2 nodes");
});

pageTest("a project with large files outlasts a reload at the moment that it opens", async ({ page, url }) => {
  await page.goto(`${url}#v=1&orders=1&requests=20`);
  await upload(page, { "star.csv": LARGE_STAR });
  await shows(page, "map-title", "star.csv");
  const { bytes } = await saved(page, "#save-project");
  await elsewhere(page, `${url}#v=1&orders=1`, async (other) => {
    await upload(other, { "star.json": bytes });
    await other.waitForURL(/network=file/);
    await other.reload();
    await shows(other, "map-title", "1,501 nodes");
  });
});

pageTest("the plans on screen can be grown, without a file", async ({ page, url }) => {
  await page.goto(url + SMALL_LINK);
  await settled(page);
  await click(page, "#keep");
  await shows(page, "notice", "seed is now 2");
  for (const mode of ["counter", "co"]) await holds(page, `facts-${mode}`, "60 lightpaths kept");
  assert(await page.isChecked("#keep"));
});

pageTest("what was read tells of a scale that the page has chosen, and points to its notes from another view", async ({ page, url }) => {
  await page.goto(`${url}#v=1&orders=1&view=studies`);
  await upload(page, { "ring.csv": `${RING}A,A,5\n`, "load.csv": "source,target,traffic\nA,B,2000\n" });
  await shows(page, "notice", "notes on what was read");
  await page.click("#to-plan");
  await shows(page, "reading-scale", "Size in slots = 0.01 ×");
});
