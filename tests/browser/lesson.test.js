import assert from "node:assert/strict";

import { pageTest, settled, upload } from "./harness.js";
import { drawn, pick, saved, shows, visit, spotOf } from "./planner.js";

pageTest("Next leads from the cores to the conclusion, and every step fits a projector", async ({ page, url }) => {
  await page.goto(`${url}#v=1&orders=1&placed=160`);
  await page.click("#explain");
  await page.click("#intro-lesson");
  const steps = [
    ["leak", "leak-words", /After 100 km.*Every flash/],
    ["sandbox", "sandbox-challenge", "Challenge"],
    ["pair-co", "pair-co-words", "wasted"],
    ["demand-map", "demand-words", "of 160"],
    ["demand-window", "demand-slot-words", "Slots"],
    ["demand-choices", "demand-outcome", "the two rules part"],
    ["demand-graph", "demand-cost", "Cost 10,500.03: 1 unused core at 10,000, 3 used cores at 0.01, and 500 of new crosstalk."],
    ["filling-link", "filling-words", "160 of 160"],
    ["severed-map", "severed-words", "takes down"],
    ["tide-free", "tide-words", "60 requests"],
    ["conclusion-crosstalk", "saved-uneven-fibres", /^[34]\d/],
  ];
  for (const [figure, id, words] of steps) {
    await shows(page, id, words);
    await drawn(page, figure);
    if (figure.startsWith("demand-")) assert.equal(await page.locator("canvas:visible").count(), 1);
    assert(await page.evaluate(() => document.documentElement.scrollHeight <= innerHeight), `${figure} scrolls`);
    await page.click("#step-on");
  }
  assert(await page.isDisabled("#step-on"));
  await page.click("#step-back");
  await page.selectOption("#load", "80");
  await shows(page, "saved-even-fibres", /^−?\d\s/);
  await page.selectOption("#load", "10");
  await shows(page, "saved-even-fibres", /^[45]\d/);
}, { viewport: { width: 1280, height: 720 } });

pageTest("turning the neighbour round, and adding backups, each mend the harm", async ({ page, url }) => {
  await page.goto(`${url}#v=1&view=lesson&step=light&orders=1`);
  await page.check("#leak-opposed");
  await shows(page, "leak-words", "Every flash");
  await page.click("#to-step-cut");
  await drawn(page, "severed-map");
  await pick(page, "severed-map", 1);
  await shows(page, "severed-words", "N0–N1 takes down");
  await page.check("#backups");
  await shows(page, "severed-words", /N0–N1 moves .* loses nothing/);
  assert.match(String((await saved(page, "#severed-map button:text('SVG')")).bytes), /0 demands lost/);
});

pageTest("step 1: turning every other core of the ring finds the optimum", async ({ page, url }) => {
  await page.goto(`${url}#v=1&view=lesson&orders=1`);
  await shows(page, "sandbox-crosstalk", "25,800");
  await drawn(page, "sandbox");
  for (const core of [2, 4, 6]) await pick(page, "sandbox", core);
  await shows(page, "sandbox-crosstalk", "7,200");
  await shows(page, "sandbox-challenge", "You have it");
  await pick(page, "sandbox", 8);
  await shows(page, "sandbox-crosstalk", "6,600");
  const [first, last] = [await spotOf(page, "sandbox", 9), await spotOf(page, "sandbox", 17)];
  await page.mouse.move(first.x, first.y);
  await page.mouse.down();
  await page.mouse.move(last.x, last.y);
  await page.mouse.up();
  await shows(page, "sandbox-crosstalk", "1,200");
  await page.waitForURL(/pattern=.*[0-9]/);
  await page.waitForTimeout(500);
  await page.reload();
  await shows(page, "sandbox-crosstalk", "1,200");
  await page.selectOption("#sandbox-cores", "19");
  await shows(page, "sandbox-challenge", "Challenge");
  await page.click("#sandbox-best");
  await shows(page, "sandbox-challenge", "You have it");
});

pageTest("step 2 has a link of its own, and works in a frame", async ({ page, url }) => {
  await page.route(`${url}course.html`, (route) =>
    route.fulfill({ contentType: "text/html", body: '<link rel="icon" href="data:,"><iframe width="800" height="700" src="./#v=1&view=lesson&step=2&orders=1"></iframe>' }));
  await page.goto(`${url}course.html`);
  const frame = page.frameLocator("iframe");
  await shows(frame, "pair-co-words", /^4 slots wasted/);
  await frame.locator("#larger").fill("11");
  await shows(frame, "pair-co-words", /^10 slots wasted/);
  await shows(frame, "pair-counter-words", /^0 slots wasted/);
});

pageTest("step 3 opens where the rules part, and its window slides", async ({ page, url }) => {
  await page.goto(`${url}#v=1&view=lesson&step=3&orders=1`);
  await drawn(page, "demand-map");
  assert.match(String((await saved(page, "#demand-map button:text('SVG')")).bytes), /the chosen route.*its other routes/s);
  await page.click("#to-part-c");
  await shows(page, "demand-outcome", "Here the two rules part. This plan follows least cost.");
  await page.click("#show-ff");
  const [, slots, cost] = (await page.textContent("#show-ff")).match(/slots (\S+), (cost .*)/);
  await page.click("#to-part-b");
  await shows(page, "demand-slot-words", new RegExp(`Slots ${slots}.*${cost}`));
  await page.waitForURL(/part=b.*choice=/);
  const before = page.url();
  await page.locator("#demand-slot").fill("9");
  await shows(page, "demand-slot-words", "Slots 9–");
  await page.waitForURL((address) => address.href !== before);
  await page.reload();
  await shows(page, "demand-slot-words", "Slots 9–");
});

pageTest("step 4 plays, pauses, steps and scrubs", async ({ page, url }) => {
  await page.goto(`${url}#v=1&view=lesson&step=4&orders=1`);
  await shows(page, "filling-words", "0 of 160");
  await page.click("#filling-play");
  await shows(page, "filling-words", /^[3-9] of/);
  await page.locator("#scrubber").fill("100");
  await shows(page, "filling-play", "Play");
  await page.click("#filling-on");
  await shows(page, "filling-words", "101 of 160");
  await page.click("#filling-back");
  await page.click("#filling-why");
  await shows(page, "demand-words", "of 160");
  assert.equal(await page.inputValue("#demand"), "100");
});

pageTest("Why here? explains a lightpath of an uploaded network as the plan has it", async ({ page, url }) => {
  await visit(page, url);
  await upload(page, { "ring.csv": "source,target,km\nA,B,10\nB,C,20\nC,D,15\nD,A,30\n" });
  await settled(page);
  await page.click("#slots-view");
  await page.waitForTimeout(500);
  const { lightpaths } = JSON.parse((await saved(page, "#save")).bytes);
  const [, from, to, first, last] = (await pick(page, "link-counter", 9)).match(/^(\w) → (\w).*Slots (\d+)–(\d+)/s);
  assert(lightpaths.some((path) => path.source === from && path.target === to && path.first_slot === Number(first)));
  await page.click("#why");
  await shows(page, "demand-words", `${from} → ${to}`);
  await page.click("#to-part-c");
  await shows(page, "show-lc", `slots ${first}–${last},`);
  await shows(page, "demand-outcome", "follows least cost");
  await page.goBack();
  await page.goBack();
  await page.waitForSelector("#plan-view");
});
