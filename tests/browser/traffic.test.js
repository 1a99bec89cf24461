import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after } from "node:test";

import { cli, pageTest, settled, upload } from "./harness.js";
import { MODES, SMALL_ARGS, click, drawn, printed, saved, set, shows } from "./planner.js";

const LINK = "#v=1&network=n6s8&requests=60&slots=30&x=16&orders=3";
const folder = mkdtempSync(path.join(tmpdir(), "traffic-"));
after(() => rmSync(folder, { recursive: true }));

/** The rows of a CSV, up to the columns that say where its runs belong. */
const counts = (csv) => String(csv).trim().split("\n").slice(1).map((row) => row.split(",").slice(0, 16).join()).sort();

function simulated(...args) {
  const file = path.join(folder, "runs.csv");
  rmSync(file, { force: true });
  cli("simulate", ...args, "--csv", file);
  return readFileSync(file, "utf8");
}

const csvOf = async (page) => (await saved(page, "#live-csv")).bytes;
const runsDone = async (page) => Number((await page.textContent("#live-status")).match(/(\d+) of/)[1]);

pageTest("one click from a plan gives both designs' curves, with the command line's counts", async ({ page, url }) => {
  await page.goto(url + LINK);
  await click(page, "#simulate");
  await shows(page, "live-status", "Finished 70 of 70 runs.");
  const expected = MODES.flatMap((mode) => {
    const file = path.join(folder, "plan.json");
    writeFileSync(file, cli("plan", ...SMALL_ARGS, "--mode", mode, "--json"));
    return counts(simulated(file, "--requests", 10000));
  });
  assert.deepEqual(counts(await csvOf(page)), expected.sort());
  const cards = await page.locator("#live-carried .design").allTextContents();
  assert.equal(cards.filter((card) => /[a-z][\d.]+ Erlang at 1 % blocked[\d.]+ Erlang at 0.1 %/.test(card)).length, 2, cards.join());
  await shows(page, "live-gain", /^Counter-propagation carries .* load on \d+.% fewer fibres$/);
  await drawn(page, "blocking");
  const texts = (await printed(page, "blocking")).texts.map(({ text }) => text);
  assert.equal(texts.join(" ").match(/: 1 % at [\d.]+, 0\.1 % at \d/g).length, 2, texts.join("|"));

  assert.match(await page.textContent("#live-caption"), /^n6s8 as planned: demand size X 16, asymmetry AR 3, slots of a core 30.*best of 3 tries\.$/);

  await page.click("#live-equal");
  await shows(page, "live-carried", /16 fibres.*16 fibres/s);
  await page.click("#to-plan");
  await click(page, "#simulate");
  await shows(page, "live-caption", "as planned");
  await shows(page, "live-status", "Finished 70 of 70 runs.");
});

pageTest("the end of a simulation is shown without waiting for a timer", async ({ page, url }) => {
  await page.goto(`${url}${LINK}&view=traffic&live-fibres=2&live-load=40&live-requests=2000&live-seeds=1`);
  await settled(page);
  await page.evaluate(() => {
    const setTimer = window.setTimeout;
    window.setTimeout = (work, delay) => (delay > 0 ? 0 : setTimer(work));
    // The timers that are set already may run out first.
    return new Promise((resolve) => setTimer(resolve, 1500));
  });
  await page.click("#live-start");
  await shows(page, "live-status", /^Finished 2 of 2 runs\.$/);
});

pageTest("a link gives the command line's runs under every policy and the crosstalk limit", async ({ page, url }) => {
  const own = "live-fibres=2&live-load=40,80&live-requests=2000&live-seeds=2&live-policy=ff,lc,priced&live-directions=free,fixed";
  await page.goto(`${url}#v=1&view=traffic&network=n6s8&orders=1&slots=30&unit=gbps&x=200&min-slots=50&crosstalk-limit=1&coupling=1e-8&${own}`);
  await page.click("#live-start");
  await shows(page, "live-status", "Finished 36 of 36 runs.");
  const csv = await csvOf(page);
  const args = "n6s8 --slots 30 --gbps --x 200 --ar 3 --crosstalk-limit --coupling 1e-8 --fibres 2 --load 40,80 --requests 2000 --seeds 2";
  const native = simulated(...`${args} --policy ff,lc,priced --directions free,fixed --mode counter,co`.split(" "));
  assert.equal(String(csv), native);
  assert.match(await page.textContent("#live-table"), /for crosstalk/);
  const cards = await page.locator("#live-carried h2").evaluateAll((all) => all.map((it) => [it.textContent, getComputedStyle(it).color]));
  assert.deepEqual([0, 1].map((part) => new Set(cards.map((card) => card[part])).size), [9, 3]);
  assert.doesNotMatch(await page.innerText("#live-panel"), /--|not known|priced|free cores/);

  const other = await (await page.context().browser().newContext()).newPage();
  await other.goto(page.url());
  await shows(other, "live-status", "Finished 36 of 36 runs.");
  await other.goto(url + LINK);
  await upload(other, { "runs.csv": native });
  await shows(other, "live-title", "The runs of runs.csv");
  assert.equal(String(await csvOf(other)), native);
  await other.context().close();
});

for (const [deaths, status] of [[1, /^Finished 10 of 10/], [Infinity, /Two workers stopped on the same task/]]) {
  pageTest(`a simulation whose workers die ${deaths === 1 ? "once goes on" : "again and again says so"}`, async ({ page, url }) => {
    await page.goto(`${url}${LINK}&view=traffic&live-fibres=2&live-load=400&live-requests=500`);
    await settled(page);
    await page.evaluate((deaths) => {
      const { postMessage } = Worker.prototype;
      let tasks = 0;
      // A simulator dies in place of a run. It is sent its program and then tasks, of which the first of all is a check.
      Worker.prototype.postMessage = function (message) {
        this.program ??= message.program;
        if (this.program === "simulator" && !message.program && tasks++ > 0 && deaths-- > 0) this.terminate();
        else postMessage.call(this, message);
      };
    }, deaths);
    await page.click("#live-start");
    await shows(page, "live-status", status);
    await shows(page, "notice", "A worker stopped unexpectedly");
  });
}

pageTest("a plan does not wait for a long run, and stopping ends the simulators", async ({ page, url }) => {
  await page.goto(`${url}${LINK}&view=traffic&live-fibres=2&live-load=40&live-requests=100000000`);
  await settled(page);
  await page.click("#live-start");
  await shows(page, "live-status", /^0 of 10 runs/);
  await set(page, { x: 12 });
  await settled(page);
  await page.click("#live-stop");
  const processors = await page.evaluate(() => navigator.hardwareConcurrency);
  for (let waits = 0; page.workers().length > processors; waits++) {
    assert(waits < 50, "the simulators are still there");
    await page.waitForTimeout(100);
  }
});

pageTest("a simulation stops, outlasts a reload, goes on, and is in the project file", async ({ page, url }) => {
  await page.goto(`${url}${LINK}&view=traffic&live-load=30&live-seeds=500&live-requests=30000`);
  await page.click("#live-start");
  await shows(page, "live-status", /^[1-9]\d* of 1,000 runs/);
  await page.click("#live-stop");
  await shows(page, "live-status", "Stopped after");
  const [done, before] = [await runsDone(page), counts(await csvOf(page))];
  await page.reload();
  await shows(page, "live-status", `Stopped after ${done} of`);
  await page.click("#live-resume");
  await page.waitForFunction((done) => parseInt(document.querySelector("#live-status").textContent) > done + 2, done);
  await page.waitForTimeout(500);
  await page.reload();
  await shows(page, "live-status", /^[1-9]\d* of 1,000 runs/);
  await page.click("#live-stop");
  await shows(page, "live-status", "Stopped after");
  const later = counts(await csvOf(page));
  assert(before.every((row) => later.includes(row)) && new Set(later).size === later.length && later.length > done);

  const { name, bytes } = await saved(page, "#save-project");
  const other = await (await page.context().browser().newContext()).newPage();
  await other.goto(url + LINK);
  await upload(other, { [name]: bytes });
  await shows(other, "live-status", `Stopped after ${later.length} of`);
  await other.context().close();

  await page.fill("#x", "12");
  await shows(page, "live-status", "settings have changed");
  await page.click("#live-return");
  await page.waitForFunction(() => document.querySelector("#x").value === "16");
});

pageTest("bad settings are explained at their control, and a short warm-up is warned of", async ({ page, url }) => {
  await page.goto(`${url}${LINK}&view=traffic&live-requests=500`);
  await settled(page);
  for (const [fields, control, words] of [
    [{ "live-load": "0" }, "live-load", /load is 0 Erlang/],
    [{ "live-load": "50", "live-fibres": 3 }, "live-fibres", /in pairs/],
    [{ "live-fibres": "", "live-sizes": "1..31" }, "live-sizes", /No core can hold a demand of 31 slots/],
  ]) {
    await set(page, fields);
    await page.click("#live-start");
    await shows(page, `${control}-field #alert`, words);
  }
  await set(page, { "live-sizes": "", "live-warm-up": 10 });
  await page.click("#live-start");
  await shows(page, "live-note", /too short for 50 Erlang.*250 or more/);
  assert.equal(await page.textContent("#alert"), "");
  await shows(page, "live-status", "Finished 10 of 10");
  await page.waitForTimeout(500);
  await page.reload();
  await shows(page, "live-note", "too short");
  await set(page, { "live-seeds": 6 });
  await shows(page, "live-status", "settings have changed");
  await page.click("#live-start");
  await shows(page, "live-status", /^Finished 12 of 12 runs.$/);
});

pageTest("in the lesson, free cores turn with the tide and block less", async ({ page, url }) => {
  await page.goto(`${url}#v=1&view=lesson&step=tide&orders=1`);
  await shows(page, "tide-words", /Morning.*60 requests/);
  await page.click("#tide-play");
  await shows(page, "tide-words", /6[3-9] requests/);
  await page.locator("#tide-scrubber").fill("200");
  await shows(page, "tide-words", /Evening.*200 requests/);
  const [fixed, free] = await Promise.all(["fixed", "free"].map(async (kind) => parseInt(await page.textContent(`#tide-${kind}-count`))));
  assert(2 * free < fixed, `${free} and ${fixed}`);
  await page.waitForURL(/arrived=200/);
  await page.reload();
  await shows(page, "tide-free-words", /turned round [1-9]/);
});
