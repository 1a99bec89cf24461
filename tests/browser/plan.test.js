import assert from "node:assert/strict";

import { pageTest, settled } from "./harness.js";
import { ORDERS, TRAFFIC, assertPlanned, click, drawn, figures, fill, firstPlan, rows, visit } from "./planner.js";

pageTest("opens on NSFNET, planned in both designs", async ({ page, url }) => {
  await page.goto(url);
  await assertPlanned(page, "nsfnet", "--x", 40, "--ar", 3);
  assert.match(await page.textContent("#gain"), /\d+\s% fewer fibres, \d+\s% less crosstalk/);
  assert.equal((await rows(page, "map", "N5–N9")).length, 21);
});

pageTest("every control moves the figures as its option does", async ({ page, url }) => {
  await visit(page, url);
  const options = new Map([["x", 20], ["ar", 3], ["orders", ORDERS]]);
  const check = (network) =>
    assertPlanned(page, network, ...[...options].flatMap(([name, value]) => [`--${name}`, value]));
  const moves = [
    ["fill", "x-slider", 30],
    ["fill", "x", 40],
    ["fill", "ar-slider", 6],
    ["fill", "ar", 2.25],
    ["selectOption", "cores", 19],
    ["selectOption", "method", "ff"],
    ["fill", "requests", 400],
    ["fill", "min-slots", 8],
    ["fill", "slots", 100],
    ["fill", "routes", 2],
    ["fill", "seed", 7],
    ["fill", "orders", 12],
  ];
  for (const [action, id, value] of moves) {
    await page[action](`#${id}`, String(value));
    options.set(id.replace("-slider", ""), value);
    await check("nsfnet");
  }
  await click(page, "#fix-ar");
  options.delete("ar");
  options.set("x", 20);
  for (const network of ["cost239", "n6s8"]) {
    await page.selectOption("#network", network);
    await check(network);
  }
});

pageTest("a control that moves cancels the stale run", async ({ page, url }) => {
  await visit(page, url);
  await fill(page, "#orders", "10000000");
  await page.fill("#x", "50");
  await fill(page, "#orders", "2");
  await assertPlanned(page, "nsfnet", "--x", 50, "--ar", 3, "--orders", 2);
});

pageTest("a link is chosen by click, by keys and from the list", async ({ page, url }) => {
  await visit(page, url);
  const map = page.locator("#map canvas");
  const drawing = () => page.locator("#link-co canvas").evaluate((canvas) => canvas.toDataURL());
  const frame = () => drawn(page, "link-co");
  const chosen = async () => {
    await frame();
    return page.textContent("#link option:checked");
  };
  const pointedAt = async () => (await page.textContent("#tip")).split(",")[0];

  await frame();
  const before = await drawing();
  await page.selectOption("#link", { index: 20 });
  const listed = await chosen();
  assert.notEqual(await drawing(), before);

  await map.press("ArrowRight");
  const keyed = await pointedAt();
  await map.press("Enter");
  assert.notEqual(await chosen(), listed);
  assert((await chosen()).startsWith(keyed));

  // Down the middle of the map, until the pointer meets some other link.
  const { x, y, width, height } = await map.boundingBox();
  let met;
  for (let down = 5; !met && down < height; down += 5) {
    await page.mouse.move(x + width / 2, y + down);
    const name = (await page.isVisible("#tip")) ? await pointedAt() : "";
    if (name.includes("–") && name !== keyed) met = name;
  }
  assert(met, "No link crosses the middle of the map.");
  await page.mouse.down();
  await page.mouse.up();
  assert((await chosen()).startsWith(met));
});

pageTest("Stop ends the run and keeps the best plan so far", async ({ page, url }) => {
  await visit(page, url);
  await fill(page, "#orders", "10000000");
  await page.locator("#status", { hasText: "of 10,000,000 tries" }).waitFor();
  await page.click("#stop");
  await settled(page);
  assert.match(await page.textContent("#status"), /but stopped early after [\d,]+ tr/);
  const [counter, co] = await figures(page);
  assert(0 < counter.fibres && counter.fibres < co.fibres);

  await page.getByRole("button", { name: "Run again" }).click();
  assert.equal(await page.getAttribute("main", "aria-busy"), "true");
});

pageTest("a worker's death is reported, and its work is done again", async ({ page, url }) => {
  await page.goto(`${url}#v=1`);
  await firstPlan(page);
  // The worker may be gone before it can answer.
  await page.workers()[0].evaluate(() => self.close()).catch(() => {});
  await page.locator("#notice", { hasText: "A worker stopped" }).waitFor();
  await assertPlanned(page, "nsfnet", ...TRAFFIC);
});
