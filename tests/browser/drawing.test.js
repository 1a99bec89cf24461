import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

import { pageTest, settled } from "./harness.js";
import { PHONE, assertPlanned, choose, click, drawn, fill, pick, saved, shows } from "./planner.js";

const QUICK = "#v=1&orders=2&requests=40";

/** Gives the page's point for shares of the map's width and height. */
async function mapOf(page) {
  await page.locator("#map canvas").scrollIntoViewIfNeeded();
  await drawn(page, "map");
  const { x, y, width, height } = await page.locator("#map canvas").boundingBox();
  return (across, down) => [Math.round(x + across * width), Math.round(y + down * height)];
}

async function drag(page, from, to) {
  await drawn(page, "map");
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 5 });
  await page.mouse.up();
}

/** Moves fingers, each from one point to another. */
async function swipe(page, ...fingers) {
  const session = await page.context().newCDPSession(page);
  const at = (share) => fingers.map(([[x, y], [toX, toY]], id) => ({ id, x: x + share * (toX - x), y: y + share * (toY - y) }));
  for (let step = 0; step <= 8; step++) {
    await session.send("Input.dispatchTouchEvent", { type: step ? "touchMove" : "touchStart", touchPoints: at(step / 8) });
  }
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}

pageTest("a network drawn by mouse is planned live, undone, linked and exported", async ({ page, url, context }) => {
  await page.goto(url + QUICK);
  await click(page, "#draw-new");
  await shows(page, "status", "Draw two nodes");
  const at = await mapOf(page);
  await page.mouse.click(...at(0.2, 0.3));
  assert.equal(await page.textContent("#alert"), "");
  await drag(page, at(0.2, 0.3), at(0.7, 0.3));
  await drag(page, at(0.7, 0.3), at(0.5, 0.7));
  await drag(page, at(0.5, 0.7), at(0.2, 0.3));
  await shows(page, "map-title", "3 nodes, 3 links");
  await page.fill("#link-km", "123");
  await page.fill("#link-price", "7");
  await page.fill("#link-installed", "1");

  await page.click("#tool-move");
  await page.selectOption("#picked", "l0");
  const measured = await page.getAttribute("#link-km", "placeholder");
  await drag(page, at(0.7, 0.3), at(0.9, 0.3));
  await page.fill("#node-name", "<b>=Oslo");
  await page.selectOption("#picked", "l0");
  assert(Number(await page.getAttribute("#link-km", "placeholder")) > 1.3 * measured);
  await page.click("#delete");
  await shows(page, "map-title", "3 nodes, 2 links");
  await page.click("#undo");
  await shows(page, "map-title", "3 nodes, 3 links");

  await page.click("#clear-demands");
  await page.click("#add-demand");
  await page.selectOption("#demand-rows .target", "2");
  await page.fill("#demand-rows .size", "33");
  await settled(page);
  await click(page, "#export");
  const files = [];
  for (const what of ["network", "demands"]) {
    const { name, bytes } = await saved(page, `#export-${what}`);
    files.push(path.join(tmpdir(), `contraflow-${process.pid}-${name}`));
    writeFileSync(files.at(-1), bytes);
    assert.match(String(bytes), what === "network" ? /<b>=Oslo.*\nC,A,123,.*,7,1\n/s : /\nA,C,33\n/);
  }
  const other = await context.newPage();
  await other.goto(page.url());
  await assertPlanned(other, files[0], "--demands", files[1], "--orders", 2);
  assert.equal(await other.locator("#picked option").nth(2).textContent(), "Node <b>=Oslo");
});

pageTest("a built-in network is edited by keyboard alone", async ({ page, url }) => {
  await page.goto(`${url}${QUICK}&network=n6s8`);
  await settled(page);
  await page.press("#tools-menu summary", "Enter");
  await page.press("#edit", "Enter");
  await page.press("#add-node", "Enter");
  const before = await page.inputValue("#node-east");
  await drawn(page, "map");
  const map = page.locator("#map canvas");
  await map.press("Shift+ArrowRight");
  assert(Number(await page.inputValue("#node-east")) > before);
  for (const key of ["ArrowLeft", "Enter", "ArrowLeft", "Enter"]) await map.press(key);
  await shows(page, "map-title", "n6s8, edited: 7 nodes, 9 links");
  await map.press("Delete");
  await shows(page, "map-title", "7 nodes, 8 links");
  await page.selectOption("#picked", "n6");
  await page.fill("#node-name", "N0");
  assert.match(await page.textContent("#node-name-field #alert"), /Another node is called/);
  await page.press("#add-link", "Enter");
  await shows(page, "map-title", "7 nodes, 9 links");
  for (let step = 0; step < 5; step++) {
    const place = await page.evaluate(() => history.state);
    await page.keyboard.press("Control+z");
    await page.waitForFunction((place) => history.state < place, place);
  }
  await shows(page, "map-title", "n6s8: 6 nodes, 8 links");
});

pageTest("typing a name drops the link that the click on its node began", async ({ page, url }) => {
  await page.goto(`${url}${QUICK}&network=n6s8&editing=1`);
  const at = await mapOf(page);
  const top = (await page.locator("#map canvas").boundingBox()).y;
  await pick(page, "map", 9);
  await page.fill("#node-name", "A name that is long enough to make a title wrap");
  await page.mouse.click(...at(0.5, 0.05));
  await shows(page, "map-title", "7 nodes, 8 links");
  assert.equal((await page.locator("#map canvas").boundingBox()).y, top);
});

pageTest("one finger scrolls the page over the map, two zoom, and a finger draws", async ({ page, url }) => {
  await page.goto(`${url}${QUICK}&network=n6s8`);
  await settled(page);
  let at = await mapOf(page);
  const [picture, top] = [await drawn(page, "map"), await page.evaluate(() => scrollY)];
  await swipe(page, [at(0.5, 0.2), at(0.4, 0.7)]);
  assert((await drawn(page, "map")) === picture && (await page.evaluate(() => scrollY)) < top - 50);
  assert.doesNotMatch(await page.innerText("#map-panel"), /Ctrl/);
  at = await mapOf(page);
  await swipe(page, [at(0.45, 0.5), at(0.2, 0.5)], [at(0.55, 0.5), at(0.8, 0.5)]);
  assert((await drawn(page, "map")) !== picture);

  await click(page, "#draw-new");
  at = await mapOf(page);
  await page.touchscreen.tap(...at(0.3, 0.4));
  await shows(page, "map-title", "1 node,");
  await drawn(page, "map");
  await swipe(page, [at(0.3, 0.4), at(0.7, 0.6)]);
  await shows(page, "map-title", "2 nodes, 1 link");
  await shows(page, "fibres-co", "2");
}, PHONE);

pageTest("the map takes the window, shows either design and finds a node", async ({ page, url }) => {
  await page.goto(url + QUICK);
  await settled(page);
  await click(page, "#widen");
  await drawn(page, "map");
  const { width, height } = await page.locator("#map canvas").boundingBox();
  assert(width > 1380 && height > 650 && height < 850, `${width} × ${height}`);
  const both = await drawn(page, "map");
  await choose(page, "#map-mode", "counter");
  const counter = await drawn(page, "map");
  await choose(page, "#map-mode", "co");
  const co = await drawn(page, "map");
  await fill(page, "#find", "houst");
  assert.equal(new Set([both, counter, co, await drawn(page, "map")]).size, 4);
  await fill(page, "#find", "Atlantis");
  await shows(page, "find-note", "No node");
  await page.press("#widen", "Escape");
  await page.locator("body:not(.whole-map)").waitFor();
});

pageTest("a demand that cannot be planned says so by the map, and Undo mends it at full size", async ({ page, url }) => {
  await page.goto(`${url}${QUICK}&network=drawn&demands=drawn&drawn-nodes=A_0_0*B_90_0&drawn-links=0_1&drawn-demands=0_1_10&editing=1`);
  await shows(page, "map-result", "Fibres: 1");
  await page.fill("#demand-rows .size", "400");
  await shows(page, "map-result", /^No plan.*needs 400 slots/);
  assert.match(await page.textContent("#editor-panel #alert"), /needs 400 slots/);
  await page.click("#map summary");
  await shows(page, "map table", /km(?!.*fibres)/);
  await page.keyboard.press("Escape");
  await click(page, "#widen");
  await page.click("#undo");
  await shows(page, "map-result", "Fibres: 1");
  assert.equal(await page.textContent("#widen"), "Shrink");
});
