// The page tells one plain story, and what it saves is fit for a paper.

import assert from "node:assert/strict";
import { crc32 } from "node:zlib";

import { pageTest, settled, upload } from "./harness.js";
import { choose, click, drawn, figures, fill, pick, printed, saved, set, shows } from "./planner.js";

const RING = "source,target,km\nA,B,100\nB,C,200\nC,A,150\n";

pageTest("Explain gives the meaning of the first screen's words, which wait until then", async ({ page, url }) => {
  await page.goto(`${url}#v=1&orders=1`);
  await settled(page);
  const terms = [/A core is/, /A slot is/, /A demand is/, /Crosstalk is/, /A try places/];
  const explained = async () => (await Promise.all(terms.map(async (term) => term.test(await page.innerText("body"))))).filter(Boolean).length;
  assert.equal(await explained(), 0);
  await page.hover("[for=cores]");
  assert(await page.isVisible("#cores-hint"));
  await page.click("#explain");
  assert.equal(await explained(), terms.length);
  assert(await page.isVisible('footer a[href*="doi.org/10.1109"]'));
  assert.doesNotMatch(await page.textContent("main"), /Fix the asymmetry|[\d,]+ orders/);
});

pageTest("unfixing the asymmetry keeps the load", async ({ page, url }) => {
  await page.goto(`${url}#v=1&x=40&orders=2`);
  await settled(page);
  const [before] = await figures(page);
  await click(page, "#fix-ar");
  await settled(page);
  assert(Math.abs((await figures(page))[0].fibres - before.fibres) <= 3);
  await click(page, "#fix-ar");
  assert.equal(await page.inputValue("#x"), "40");
});

pageTest("a file in another unit leaves the user's settings, and a fault shows in the result", async ({ page, url }) => {
  await page.goto(`${url}#v=1&orders=1&unit=gbps&x=200&min-slots=50&crosstalk-limit=1&requests=20`);
  await upload(page, { "ring.csv": RING, "load.csv": "source,target,traffic (Mb/s)\nA,B,40000\n" });
  await settled(page);
  assert.deepEqual([await page.inputValue("#unit"), await page.textContent("#alert")], ["gbps", ""]);
  await upload(page, { "slots.csv": "source,target,slots\nA,B,4\n" });
  await shows(page, "notice", "no longer plans in Gb/s");
  await shows(page, "reason", "threshold");
  await page.locator("#asymmetry-charts").waitFor({ state: "hidden" });
  await shows(page, "asymmetry-note", "need a plan");
});

pageTest("what cannot be planned offers a case that can, and the headline counts the unserved", async ({ page, url }) => {
  await page.goto(`${url}#v=1&orders=1&network=n6s8&method=exact`);
  await page.getByRole("button", { name: "Try it on a small case" }).click();
  await shows(page, "proof-counter", /^Optimal/);
  await page.goto(`${url}#v=1&orders=1&unit=gbps&x=200&min-slots=50`);
  await page.getByRole("button", { name: "Leave out what is beyond reach" }).click();
  await shows(page, "gain", /but \d+.*% of the demands are unserved/);
});

pageTest("a fault that only a worker finds is worded too", async ({ page, url }) => {
  // The first design is checked in the page. At AR 1 these two fit a core, and at AR 2 they do not.
  await page.goto(`${url}#v=1&orders=1&slots=4&x=2&min-slots=2`);
  await upload(page, { "ring.csv": RING, "load.csv": "source,target,slots\nA,B,4\nB,A,4\n" });
  await shows(page, "asymmetry-note", /cannot go on.*needs 5 slots, but a core has 4/);
});

pageTest("with a physical layer, the headline tells crosstalk as the dB panel does", async ({ page, url }) => {
  await page.goto(`${url}#v=1&orders=1&network=n6s8&unit=gbps&x=200&min-slots=50&requests=40&coupling=1e-8`);
  await shows(page, "worst-co", /dB|no lightpath/);
  const level = async (mode) => (await page.textContent(`#worst-${mode}`)).match(/−[\d.]+/)?.[0] ?? "none";
  assert.match(await page.textContent("#gain"), new RegExp(`${await level("counter")}.* against ${await level("co")}`));
});

pageTest("a saved figure has a key, a margin and its width, and no trace of the selection", async ({ page, url }) => {
  const outlines = page.waitForResponse(/land\.bin/);
  await page.goto(`${url}#v=1&orders=1&x=72`);
  await (await outlines).finished();
  await page.waitForTimeout(500);
  await settled(page);
  await page.click("#slots-view");
  await drawn(page, "link-counter");
  const [map, link] = [await printed(page, "map"), await printed(page, "link-counter")];
  await pick(page, "link-counter", 9);
  await fill(page, "#find", "Boulder");
  await page.keyboard.press("Escape");
  assert.equal((await printed(page, "link-counter")).svg, link.svg);
  await page.selectOption("#link", { index: 20 });
  assert.equal((await printed(page, "map")).svg, map.svg);

  const words = ({ texts }) => texts.map(({ text }) => text);
  assert(words(map).filter((text) => /^\d+$/.test(text)).length >= 20, "Links lack their counts.");
  assert(words(map).filter((text) => /^N\d+ \w/.test(text)).length >= 12, "Nodes lack their cities.");
  assert(words(map).includes("the same in both") && map.svg.split("<polygon").length > 10);
  assert(words(link).includes("unused core") && words(link).filter((text) => text === "7").length >= 2);
  assert([...map.texts, ...link.texts].every(({ x, y }) => x >= 12 && y >= 12));
  for (const millimetres of ["88", "181"]) {
    await choose(page, "#map .saves select", millimetres);
    await page.keyboard.press("Escape");
    for (const id of ["map", "ar-fibres"]) assert.match((await printed(page, id)).svg, new RegExp(`^<svg width="${millimetres}mm"`));
    const { bytes } = await saved(page, "#map button:text('PNG')");
    const chunk = bytes.indexOf("pHYs");
    assert.equal(((1000 * bytes.readUInt32BE(16)) / bytes.readUInt32BE(chunk + 4)).toFixed(1), `${millimetres}.0`);
    assert.equal(bytes.readUInt32BE(chunk + 13), crc32(bytes.subarray(chunk, chunk + 13)));
  }
  assert.match((await printed(page, "ar-fibres")).svg, /NSFNET, 7 cores: connections/);
});

pageTest("plans that were stopped are not said to have had all their orders", async ({ page, url }) => {
  await page.goto(`${url}#v=1&network=n6s8&orders=1000000`);
  await shows(page, "fibres-co", /\d/);
  await page.click("#stop");
  await page.click("#details-title");
  await shows(page, "asymmetry-remark", "stopped early");
});

pageTest("the pin names a setting as its control does, and its figures are all in sight", async ({ page, url }) => {
  await page.goto(`${url}#v=1&orders=1&x=40`);
  await click(page, "#pin");
  await page.fill("#x", "72");
  await shows(page, "baseline-changes", `${await page.textContent("#x-label")}: 40 → 72`);
  assert(await page.locator("#baseline-figures").evaluate((box) => box.scrollHeight <= box.clientHeight && box.scrollWidth <= box.clientWidth));
}, { viewport: { width: 1280, height: 720 } });

pageTest("a study that is stopped at once says what is missing", async ({ page, url }) => {
  await page.goto(`${url}#v=1&view=studies&orders=1&sweep-orders=1000000`);
  await page.click("#sweep-start");
  await page.click("#study-stop");
  await shows(page, "study-status", "Stopped after 0 of");
  assert(!(await page.isVisible("#study-charts")));
  await set(page, { ar: 5 });
  await page.click("#study-settings");
  assert.equal(await page.inputValue("#ar"), "3");
});
