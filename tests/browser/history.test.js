import assert from "node:assert/strict";

import { pageTest, settled, upload } from "./harness.js";
import { SMALL_LINK, click, figures } from "./planner.js";

const RING = { "ring.csv": "source,target,km\nA,B,10\nB,C,20\nC,A,15\n" };

/** Waits until a control holds a value, and the result answers it. */
async function holds(page, id, value) {
  await page.waitForFunction(([id, value]) => document.getElementById(id).value === value, [id, value]);
  await settled(page);
}

const WAYS = {
  "Back and Forward": [(page) => page.goBack(), (page) => page.goForward()],
  "Ctrl+Z and Ctrl+Shift+Z": ["Control+z", "Control+Shift+z"].map((keys) => (page) => page.keyboard.press(keys)),
  "Ctrl+Z and Ctrl+Y": ["Control+z", "Control+y"].map((keys) => (page) => page.keyboard.press(keys)),
};

for (const [name, [undo, redo]] of Object.entries(WAYS)) {
  pageTest(`${name} undo and redo settings and opened files`, async ({ page, url }) => {
    await page.goto(url + SMALL_LINK);
    await settled(page);
    const first = await figures(page);
    await page.fill("#x", "10");
    await settled(page);
    const second = await figures(page);
    await upload(page, RING);
    await holds(page, "network", "file");
    await undo(page);
    await holds(page, "network", "n6s8");
    assert.deepEqual(await figures(page), second);
    await undo(page);
    await holds(page, "x", "16");
    assert.deepEqual(await figures(page), first);
    await redo(page);
    await holds(page, "x", "10");
    await redo(page);
    await holds(page, "network", "file");
    assert.match(await page.textContent("#map-title"), /ring\.csv/);
  });
}

pageTest("a drag, a held key and a typed number are one step each, and Ctrl+Z never leaves the page", async ({ page, url }) => {
  await page.goto(url + SMALL_LINK);
  await settled(page);
  const entries = () => page.evaluate(() => history.length);
  const before = await entries();
  const { x, y, width, height } = await page.locator("#ar-slider").boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width, y + height / 2, { steps: 8 });
  await page.mouse.up();
  await holds(page, "ar", "10");
  await page.locator("#x").selectText();
  await page.keyboard.type("12");
  assert.equal(await entries(), before + 2);
  await page.focus("#ar-slider");
  for (let repeat = 0; repeat < 6; repeat++) await page.keyboard.down("ArrowLeft");
  await page.keyboard.up("ArrowLeft");
  await holds(page, "ar", "7");
  assert.equal(await entries(), before + 3);
  for (const [id, value] of [["ar", "10"], ["x", "16"], ["ar", "3"], ["ar", "3"]]) {
    await page.keyboard.press("Control+z");
    await holds(page, id, value);
  }
  await page.keyboard.press("Control+y");
  await holds(page, "ar", "10");
});

pageTest("the steps outlast a reload", async ({ page, url }) => {
  await page.goto(url + SMALL_LINK);
  await settled(page);
  await upload(page, RING);
  await holds(page, "network", "file");
  await page.selectOption("#network", "cost239");
  await page.reload();
  await holds(page, "network", "cost239");
  await page.keyboard.press("Control+z");
  await holds(page, "network", "file");
  assert.match(await page.textContent("#map-title"), /ring\.csv/);
});

pageTest("Reset returns to the first example, and can be undone", async ({ page, url }) => {
  await page.goto(url);
  await page.waitForURL(/v=1/);
  const first = page.url();
  await page.goto(url + SMALL_LINK);
  await upload(page, RING);
  await holds(page, "network", "file");
  await page.fill("#x", "1");
  await click(page, "#reset");
  assert.deepEqual([page.url(), await page.textContent("#alert"), await page.isVisible("#reading-panel")], [first, "", false]);
  await page.locator("#map-title", { hasText: "NSFNET" }).waitFor();
  await page.goBack();
  await holds(page, "x", "1");
  assert.equal(await page.textContent("#network option:checked"), "ring.csv");
});
