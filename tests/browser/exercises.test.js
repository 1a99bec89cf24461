import assert from "node:assert/strict";

import { pageTest, settled } from "./harness.js";
import { PHONE, click, drawn, pick, printed, shows, spotOf } from "./planner.js";

async function begin(page, url, number) {
  await page.goto(`${url}#v=1&view=lesson&step=exercises&orders=1`);
  await page.click(`#exercise-${number}`);
  await page.waitForSelector("#exercise-panel");
  await settled(page);
}

async function hand(page, counts, words) {
  for (const [link, count] of counts.entries()) await page.locator("#laid input").nth(link).fill(String(count));
  await page.click("#check");
  await shows(page, "score", words);
}

pageTest("the first exercise scores a pattern, and hides the best until asked", async ({ page, url }) => {
  await begin(page, url, 1);
  await drawn(page, "sandbox");
  assert(!(await page.isVisible("#sandbox-best")) && !(await page.isVisible("#sandbox-challenge")));
  assert.match(await page.innerText("#step-1"), /^Click a core/);
  await pick(page, "sandbox", 2);
  await page.click("#check");
  await shows(page, "score", /^[1-6]\d of 100 points/);
  const own = await drawn(page, "sandbox");
  assert(!(await page.isVisible("#step-on")));
  await page.click("#reveal");
  await shows(page, "answer", "drawn below");
  assert((await drawn(page, "sandbox")) !== own);
  await page.click("#reveal");
  assert((await drawn(page, "sandbox")) === own);
});

pageTest("the second scores fibres, and the attempt travels in the link", async ({ page, url, context }) => {
  await begin(page, url, 2);
  assert(!(await page.isVisible("#verdict")) && !(await page.isVisible("#controls")));
  await drawn(page, "map");
  await pick(page, "map", 1);
  await shows(page, "laid-total", "1 fibre");
  await hand(page, [], /^0 of 100/);
  await hand(page, [1, 1, 1, 1, 1, 1, 1], "71 of 100 points. Your fibres carry the traffic with 7 fibres, where the optimum has 5");
  await click(page, "#share");
  const marker = await context.newPage();
  await marker.goto(await page.inputValue("#share-link"));
  await shows(marker, "score", "71 of 100");
  await marker.click("#reveal");
  const best = (await marker.locator("#laid small").allTextContents()).map((text) => text.at(-1));
  await hand(marker, best, "100 of 100");
  await shows(marker, "answer", "the optimum has 5 fibres");
});

pageTest("the third gives nothing for a network that a cut would break", async ({ page, url }) => {
  await begin(page, url, 3);
  await hand(page, [2, 2, 2, 2, 0, 0, 0], /^0 of 100/);
  await hand(page, [1, 1, 1, 1, 1, 0, 0], "100 of 100 points. Your fibres carry the traffic, and match the optimum.");
});

pageTest("a lecturer sets an exercise, whose words stay text", async ({ page, url, context }) => {
  const question = "How many? <img src=x onerror=alert(1)> & more";
  await page.goto(`${url}#v=1&network=n6s8&requests=20&orders=1`);
  await click(page, "#share");
  await page.click("#set-exercise");
  assert(!(await page.isVisible("#set-warning")));
  await page.fill("#set-question", question);
  await page.selectOption("#set-task", "guess");
  await page.selectOption("#set-mode", "co");
  await page.getByRole("checkbox", { name: "AR", exact: true }).check();
  await page.click("#set-done");
  await shows(page, "share-note", "holds the exercise");
  const student = await context.newPage();
  await student.goto(await page.inputValue("#share-link"));
  await settled(student);
  assert.equal(await student.textContent("#exercise-question"), question);
  assert.deepEqual([await student.isVisible("#ar"), await student.isDisabled("#x"), await student.isVisible("#verdict")], [true, true, false]);
  await student.fill("#guess", await student.textContent("#fibres-co"));
  await student.click("#check");
  await shows(student, "score", "100 of 100");
});

pageTest("a finger lays fibres and takes them back, and Reset clears them", async ({ page, url }) => {
  await begin(page, url, 2);
  await page.locator("#map canvas").scrollIntoViewIfNeeded();
  await drawn(page, "map");
  // Some 18 pixels beside the lowest link.
  const lowest = await spotOf(page, "map", 4);
  const tap = () => page.touchscreen.tap(lowest.x, lowest.y + 18);
  for (let count = 1; count <= 7; count++) {
    await tap();
    await shows(page, "laid-total", `${count} fibre`);
  }
  await page.tap("#tool-take");
  await shows(page, "map-prompt", "take back a fibre");
  await tap();
  await shows(page, "laid-total", "6 fibres");
  assert((await printed(page, "map")).texts.some(({ text }) => text === "6"));
  await click(page, "#reset");
  await shows(page, "laid-total", "0 fibres");
  assert(await page.isVisible("#exercise-panel"));
}, PHONE);

pageTest("a lecturer is warned of many demands, which the student gets as totals", async ({ page, url }) => {
  await page.goto(`${url}#v=1&network=drawn&drawn-nodes=A_0_0*B_90_0*C_0_90&drawn-links=0_1*1_2&orders=1`);
  await click(page, "#share");
  await page.click("#set-exercise");
  await shows(page, "set-warning", /1,000 demands.*Start an empty table/s);
  await page.click("#set-done");
  await shows(page, "given-demands", "Slots in all");
  assert.equal(await page.locator("#given-demands tr:has(td)").count(), 6);
});

pageTest("a stray tap on the slots cannot spoil the first exercise, and a spoilt attempt can be mended", async ({ page, url }) => {
  await begin(page, url, 1);
  const before = await drawn(page, "sandbox");
  await pick(page, "sandbox", 25);
  assert((await drawn(page, "sandbox")) === before && !(await page.isVisible("#sandbox-fill")));
  await page.goto(page.url().replace("&end", "&pattern=b.f3&end"));
  await page.click("#sandbox-fill");
  await page.click("#check");
  await shows(page, "score", /^[1-9]\d* of 100/);
});

pageTest("an exercise with no answer cannot be set, and tells a student who has one so", async ({ page, url }) => {
  const impossible = "#v=1&network=drawn&demands=drawn&drawn-nodes=A_0_0*B_90_0&drawn-links=0_1&drawn-demands=0_1_400";
  await page.goto(url + impossible);
  await click(page, "#make-exercise");
  await shows(page, "set-obstacle", "needs 400 slots");
  assert(await page.isDisabled("#set-done"));
  await page.keyboard.press("Escape");
  await page.goto(`${url}${impossible}&task=lay&lock=all&hide=1`);
  await shows(page, "unsolvable", /has no answer.*needs 400 slots/);
  assert(await page.isVisible("#unsolvable"));
});
