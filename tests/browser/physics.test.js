import assert from "node:assert/strict";

import { cli, pageTest, settled, upload } from "./harness.js";
import { ORDERS, SMALL, SMALL_ARGS, assertPlanned, click, figures, fill, saved, set, visit } from "./planner.js";

pageTest("demands beyond reach are named, and can be left out", async ({ page, url }) => {
  await visit(page, url);
  await click(page, "#physical > summary");
  await page.selectOption("#unit", "gbps");
  await page.selectOption("#reach", "table");
  await page.locator("#skip-unreachable-field #alert", { hasText: /N1 → N10 .*4423 km/ }).waitFor();
  await page.check("#skip-unreachable");
  await assertPlanned(page, "nsfnet", "--gbps", "--ar", 3, "--skip-unreachable", "--orders", ORDERS);
  assert.match(await page.textContent("#detail-counter"), /\d+ demands unserved/);
  await page.locator("#sources td", { hasText: "same way" }).first().waitFor();

  const [before, { name, bytes }] = [await figures(page), await saved(page, "#save")];
  await page.goto(`${url}#v=1&orders=1`);
  await upload(page, { [name]: bytes });
  await settled(page);
  assert.deepEqual([await figures(page), await page.inputValue("#unit")], [before, "gbps"]);
});

pageTest("in Gb/s noise decides the formats, and a lightpath shows its signal", async ({ page, url }) => {
  await visit(page, url);
  await click(page, "#physical > summary");
  await page.selectOption("#unit", "gbps");
  const args = ["nsfnet", "--gbps", "--reach", "noise", "--ar", 3, "--orders", ORDERS];
  await assertPlanned(page, ...args);
  await page.locator("#signal", { hasText: /SNR [\d.]+ dB, margin [\d.]+ dB, at 19[\d.]+ THz.*amplifiers \d/s }).waitFor();
  await click(page, "#noise summary");
  await set(page, { margin: 1 });
  await page.reload();
  await assertPlanned(page, ...args, "--margin", 1);
  assert.doesNotMatch(await page.textContent("#gain"), /fail/);
  await page.goto(`${url}#v=1&orders=1&unit=gbps&x=200&min-slots=50&reach=noise&coupling=1e-7`);
  await page.locator("#gain", { hasText: "some lightpaths of each design fail" }).waitFor();
});

pageTest("the limit keeps every lightpath within its threshold", async ({ page, url }) => {
  await visit(page, url);
  await click(page, "#physical > summary");
  await set(page, { ...SMALL, "crosstalk-limit": true });
  assert.match(await page.textContent("#threshold-field #alert"), /threshold in dB/);
  await set(page, { "crosstalk-limit": false, threshold: -42 });
  await page.locator("#worst-co", { hasText: /; [1-9]\d* lightpaths over/ }).waitFor();
  await page.check("#crosstalk-limit");
  const args = [...SMALL_ARGS, "--crosstalk-limit", "--threshold", -42];
  await assertPlanned(page, ...args);
  await page.locator("#worst-co", { hasText: "; 0 lightpaths over" }).waitFor();
  const levels = JSON.parse(cli("plan", ...args, "--json")).lightpaths.map((path) => path.crosstalk_db ?? -Infinity);
  assert((await page.textContent("#worst-counter")).includes(`−${(-Math.max(...levels)).toFixed(1)} dB`));
  await fill(page, "#coupling", "5");
  assert.match(await page.textContent("#coupling-field #alert"), /coupling h.*out of range/);
});

pageTest("a setting that has no effect is named, and stays in sight until it is put back", async ({ page, url }) => {
  await page.goto(`${url}#v=1&network=n6s8&orders=1&unit=gbps&x=200&min-slots=50&threshold=-25`);
  await page.locator("#notice", { hasText: "The threshold has no effect" }).waitFor();
  await click(page, "#physical > summary");
  await fill(page, "#threshold", "");
  assert.equal(await page.textContent("#notice"), "");
  await page.locator("#threshold").waitFor({ state: "hidden" });
});

pageTest("other fibres, a layout and a table of formats are planned", async ({ page, url }) => {
  await visit(page, url);
  for (const cores of [2, 4, 12]) {
    await set(page, { ...SMALL, cores });
    await assertPlanned(page, ...SMALL_ARGS, "--cores", cores);
  }
  await upload(page, { "square.csv": "core,x,y\n1,0,0\n2,0,40\n3,40,40\n4,40,0\n" });
  await assertPlanned(page, ...SMALL_ARGS, "--cores", 4);
  assert.equal(await page.inputValue("#cores"), "layout");
  await upload(page, { "formats.csv": "format,gbps_per_slot,reach_km,threshold_db\nOurs,40,9000,-20\n" });
  await settled(page);
  await page.reload();
  await settled(page);
  const { lightpaths, settings } = JSON.parse((await saved(page, "#save")).bytes);
  assert.deepEqual([lightpaths[0].modulation, settings.physics.layout.length], ["Ours", 4]);
});
