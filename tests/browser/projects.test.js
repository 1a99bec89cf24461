// Nothing computed is lost: to a reload, to a step back, or on the way through a file.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";

import { pageTest, root, settled, upload } from "./harness.js";
import { SMALL_LINK, click, drawn, figures, printed, reach, saved, set, shows } from "./planner.js";

const SWEEP = `${SMALL_LINK}&view=studies&over=ar&values=1,4&seeds=2&sweep-orders=2`;

const finishedRuns = async (page) => Number((await page.textContent("#study-status")).match(/(\d+) of/)[1]);

async function forget(page, url) {
  await page.goto(`${url}manual/index.html`);
  await page.evaluate(() => new Promise((resolve) => (indexedDB.deleteDatabase("contraflow-notebooks").onsuccess = resolve)));
  await page.goto(`${url}#v=1&orders=1`);
  await settled(page);
}

pageTest("a study keeps its runs through a reload, goes on, and is judged only when whole", async ({ page, url }) => {
  await page.goto(`${url}#v=1&view=studies&orders=1`);
  await page.click("#paper-10");
  await shows(page, "study-status", /^(1[2-9]|[2-9]\d) of 144/);
  assert(!(await page.isVisible("#study-claims")) && (await page.isVisible("#study-unjudged")));
  const { svg } = await printed(page, "study-fibres");
  const clipped = await page.evaluate((markup) => {
    const picture = document.body.appendChild(new DOMParser().parseFromString(markup, "image/svg+xml").documentElement);
    const edge = picture.getBoundingClientRect().right;
    return [...picture.querySelectorAll("text")].filter((it) => it.getBoundingClientRect().right > edge).map((it) => it.textContent);
  }, svg);
  assert.deepEqual(clipped, []);
  const before = await finishedRuns(page);
  await page.reload();
  await shows(page, "study-status", / of 144/);
  assert((await finishedRuns(page)) >= before);
  await page.click("#study-stop");
  await shows(page, "study-status", "Stopped after");
  const stopped = await page.textContent("#study-status");
  await page.waitForTimeout(300);
  await page.reload();
  await shows(page, "study-status", stopped);
  await page.click("#study-resume");
  await page.waitForSelector("#study-stop");
});

pageTest("a frontier is readable, and outlasts a change of X and a reload", async ({ page, url }) => {
  await page.goto(url + SMALL_LINK);
  await settled(page);
  await click(page, "#frontier-start");
  await shows(page, "frontier-start", "Compute again");
  const picture = await drawn(page, "frontier");
  assert.match((await printed(page, "frontier")).texts.map(({ text }) => text).join(" "), /Conventional, least cost: .* far above the chart/);
  await page.fill("#x", "12");
  await page.locator("#frontier").waitFor({ state: "hidden" });
  for (const step of [() => page.goBack(), () => page.reload()]) {
    await step();
    await reach(page, "#frontier");
    await shows(page, "frontier-start", "Compute again");
    assert((await drawn(page, "frontier")) === picture);
  }
});

pageTest("one file brings back both designs, the files and the study", async ({ page, url }) => {
  await page.goto(`${url}${SWEEP}&method=search&time-limit=0.5`);
  await upload(page, { "ring.csv": "source,target,km\nA,B,10\nB,C,20\nC,D,15\nD,A,30\nA,C,25\n" });
  await settled(page);
  await page.click("#sweep-start");
  await shows(page, "study-status", "Finished 16 of 16");
  const [before, table] = [await figures(page), await page.textContent("#study-table")];
  const [project, runs] = [await saved(page, "#save-project"), await saved(page, "#study-csv")];
  assert.equal(project.name, "ring-project.json");
  for (const { name, bytes } of [runs, project]) {
    await forget(page, url);
    await upload(page, { [name]: bytes });
    await shows(page, "study-status", "Finished 16 of 16");
    assert.deepEqual([await page.textContent("#alert"), await page.textContent("#study-table")], ["", table]);
  }
  await settled(page);
  assert.deepEqual(await figures(page), before);
  for (const mode of ["counter", "co"]) assert.match(await page.textContent(`#proof-${mode}`), /stated by the file/);
  await page.reload();
  await settled(page);
  assert.deepEqual(await figures(page), before);
  for (const [from, to, words] of [['"version":1', '"version":9', /newer/], [/\}\s*$/, "", /damaged/]]) {
    await upload(page, { "p.json": String(project.bytes).replace(from, to) });
    await shows(page, "alert", words);
  }
});

pageTest("a project file of version 1 opens whole", async ({ page, url }) => {
  await page.goto(`${url}#v=1&orders=1`);
  await upload(page, { "project.json": readFileSync(path.join(root, "tests/fixtures/project-v1.json")) });
  await shows(page, "study-status", "Finished 4 of 4");
  await page.click("#to-plan");
  await shows(page, "map-title", "My network: 3 nodes, 3 links");
  await shows(page, "baseline-changes", "Slots of a core: 8 → 6");
  await page.click("#details-title");
  await page.waitForSelector("#frontier");
  assert.equal(await page.textContent("#alert"), "");
  await shows(page, "proof-co", "stated by the file");
});

for (const [kind, spoil] of [
  ["forbidden", () => Object.defineProperty(window, "indexedDB", { get: () => { throw new DOMException("no", "SecurityError"); } })],
  ["full", () => (IDBTransaction.prototype.commit = IDBTransaction.prototype.abort)],
]) {
  pageTest(`${kind} storage costs only the restore, and the page says so`, async ({ page, url }) => {
    await page.addInitScript(spoil);
    await page.goto(url + SWEEP);
    await page.click("#sweep-start");
    await shows(page, "study-status", /Finished 16 of 16.*will not store/);
    assert.equal(JSON.parse((await saved(page, "#save-project")).bytes).notebooks[0].trials.length, 16);
  });
}

pageTest("a pinned result stands beside the next, through a reload", async ({ page, url }) => {
  await page.goto(url + SMALL_LINK);
  await click(page, "#pin");
  const before = Number(await page.textContent("#fibres-co"));
  await set(page, { requests: 200 });
  await settled(page);
  await page.reload();
  await settled(page);
  const now = Number(await page.textContent("#fibres-co"));
  assert.equal(await page.textContent("#baseline-changes"), "Number of demands: 60 → 200");
  assert.equal(await page.textContent("#change-co"), `+${now - before} against the pin`);
  await shows(page, "baseline-figures", `${before} → ${now}`);
  await page.click("#unpin");
  assert(!(await page.isVisible("#baseline-panel")));
});

pageTest("a project's plans open whole though its file is now read otherwise", async ({ page, url }) => {
  const projectOf = async (links) => {
    await forget(page, url);
    await page.goto(`${url}${SMALL_LINK}`);
    await upload(page, { "net.csv": `source,target,km\n${links}` });
    await settled(page);
    return JSON.parse((await saved(page, "#save-project")).bytes);
  };
  const { files } = await projectOf("A,B,100\nB,C,100\nA,C,100\n");
  const project = await projectOf("A,B,100\nB,C,100\n");
  const before = await figures(page);
  await forget(page, url);
  await upload(page, { "project.json": JSON.stringify({ ...project, files }) });
  await shows(page, "notice", "now read otherwise");
  await settled(page);
  assert.deepEqual(await figures(page), before);
});
