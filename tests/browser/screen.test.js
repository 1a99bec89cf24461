// The whole idea is on one screen, on a projector and on a phone.

import assert from "node:assert/strict";

import { pageTest, settled, upload } from "./harness.js";
import { PHONE, PROJECTOR, choose, click, drawn, figures, isInSight, printed, rows, set, shows } from "./planner.js";

const FIGURES = ["map", "link-counter", "link-co", "ar-fibres"];
const QUICK = "#v=1&x=40&orders=20";

async function assertInSight(page, ...selectors) {
  for (const selector of selectors) assert(await isInSight(page, selector), `${selector} is not in sight`);
}

async function opened(page, url) {
  await page.goto(url);
  await settled(page);
  await shows(page, "asymmetry-flag", "lines: best of");
  return Promise.all(FIGURES.map((id) => drawn(page, id)));
}

pageTest("a projector shows the headline, the controls and all four figures, among few controls", async ({ page, url }) => {
  await opened(page, url);
  await assertInSight(page, "#fibres-counter", "#fibres-co", "#network", "#x-slider", "#ar-slider", "#cores", ...FIGURES.map((id) => `#${id} canvas`));
  assert(await page.evaluate(() => document.documentElement.scrollHeight <= innerHeight), "The page scrolls.");
  const controls = await page.locator("a, button, input, select, summary, textarea, canvas").evaluateAll((all) => all.filter((it) => it.checkVisibility()).length);
  assert(controls <= 25, `${controls} controls`);
  assert(await page.evaluate(() => [...document.fonts].some(({ status }) => status === "loaded")));

  const chart = await rows(page, "ar-fibres", /Conventional10\d/);
  const co = chart.filter(([series]) => series === "Conventional").map((row) => Number(row[2]));
  assert(co.at(-1) > 1.4 * co[0], String(co));
  const marks = chart.filter(([series]) => series === "The plans above").map((row) => [row[1], parseInt(row[2])]);
  assert.deepEqual(marks, (await figures(page)).map(({ fibres }) => ["3", fibres]));
  const words = (await printed(page, "map")).texts.map(({ text }) => text).join(" ");
  assert.doesNotMatch(words, /no room|zoom in/);
  assert.equal(words.match(/\bN\d+\b/g).length, 14);
}, PROJECTOR);

pageTest("all four figures follow AR while it is still being dragged, and stay on one link", async ({ page, url }) => {
  const before = await opened(page, url + QUICK);
  const link = await page.inputValue("#link");
  const { x, y, width, height } = await page.locator("#ar-slider").boundingBox();
  await page.mouse.move(x + width / 4, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width, y + height / 2, { steps: 12 });
  await page.waitForFunction(() => document.querySelector("#fibres-co").value > 54);
  for (const [place, id] of FIGURES.entries()) assert((await drawn(page, id)) !== before[place], id);
  await page.mouse.up();
  await settled(page);
  assert.deepEqual([await page.inputValue("#ar"), await page.inputValue("#link")], ["10", link]);
}, PROJECTOR);

for (const [reducedMotion, isAnimated] of [["no-preference", true], ["reduce", false]]) {
  pageTest(`a change is ${isAnimated ? "animated" : "instant for a user who wants less motion"}`, async ({ page, url }) => {
    await opened(page, url + QUICK);
    await page.evaluate(() => {
      const { fillRect } = CanvasRenderingContext2D.prototype;
      window.paintings = 0;
      // Each painting begins by filling the whole canvas.
      CanvasRenderingContext2D.prototype.fillRect = function (x, y, width, height) {
        if (this.canvas.closest("#link-counter") && width >= this.canvas.width) window.paintings++;
        fillRect.call(this, x, y, width, height);
      };
    });
    await page.selectOption("#link", { index: 0 });
    await drawn(page, "link-counter");
    assert.equal((await page.evaluate(() => window.paintings)) > 1, isAnimated);
  }, { reducedMotion });
}

for (const width of [390, 320]) {
  pageTest(`a phone of ${width} pixels shows a slider with each picture, from the first moment`, async ({ page, url }) => {
    await opened(page, url + QUICK);
    await assertInSight(page, "#fibres-counter", "#fibres-co", "#ar-slider", "#link-counter canvas", "#link-co canvas");
    for (const id of ["map", "ar-fibres"]) {
      await page.locator(`#${id}`).evaluate((figure) => figure.scrollIntoView({ block: "center" }));
      await assertInSight(page, `#${id} canvas`, "#ar-slider", "#x-slider");
    }
    assert(await page.evaluate((width) => document.documentElement.scrollWidth <= width, width));
  }, { ...PHONE, viewport: { width, height: 664 } });
}

pageTest("the map shows where the designs differ, or either alone", async ({ page, url }) => {
  await opened(page, url + QUICK);
  const counts = (await rows(page, "map", "N5–N9")).map((row) => row.slice(2));
  const digits = async () => (await printed(page, "map")).texts.filter(({ text }) => /^\d$/.test(text)).length;
  // The key has three digits of its own, or one.
  assert.equal(await digits(), 3 + counts.flatMap((both) => [...new Set(both)]).length);
  await choose(page, "#map-mode", "co");
  assert.equal(await digits(), 1 + counts.filter(([, co]) => co > 0).length);
});

pageTest("a menu closes on a command, on Escape and on a click elsewhere", async ({ page, url }) => {
  await page.goto(`${url}#v=1&orders=1`);
  for (const close of [() => page.keyboard.press("Escape"), () => page.click("#status"), () => page.click("#reset")]) {
    await page.click("#file-menu summary");
    assert(await page.isVisible("#save-project"));
    await close();
    assert(!(await page.isVisible("#save-project")));
  }
});

pageTest("Traffic and Studies open on a picture and a button", async ({ page, url }) => {
  for (const [view, figure, button] of [["traffic", "live-map", "#live-start"], ["studies", "study-preview", "#sweep-start"]]) {
    await page.goto(`${url}${QUICK}&view=${view}`);
    await drawn(page, figure);
    await assertInSight(page, `#${figure} canvas`, button);
  }
  assert.match(await page.innerText("#paper-11a"), /As demands grow\s+NSFNET, 7 cores/);
}, PROJECTOR);

for (const [name, options] of Object.entries({ projector: PROJECTOR, phone: PHONE })) {
  pageTest(`an error is in sight on a ${name} that has scrolled down`, async ({ page, url }) => {
    await page.goto(`${url}#v=1&orders=1`);
    await click(page, "#bill-panel summary");
    await shows(page, "bill-table", "Total");
    await page.evaluate(() => scrollTo(0, 1e4));
    await upload(page, { "bad.csv": "source,target,km\nA,B,-1\n" });
    await shows(page, "alert", "bad.csv");
    await assertInSight(page, "#alert");
  }, options);
}

pageTest("on a phone the map holds still under a finger that draws", async ({ page, url }) => {
  await page.goto(`${url}#v=1&orders=1&requests=20`);
  await click(page, "#draw-new");
  await drawn(page, "map");
  const box = await page.locator("#map canvas").boundingBox();
  const taps = [[0.2, 0.3, "1 node"], [0.7, 0.3, "2 nodes, 0"], [0.2, 0.3, "2 nodes, 0"], [0.7, 0.3, "1 link"], [0.5, 0.7, "3 nodes"]];
  for (const [across, down, words] of taps) {
    await page.touchscreen.tap(box.x + across * box.width, box.y + down * box.height);
    await shows(page, "map-title", words);
    await settled(page);
    await drawn(page, "map");
    assert.equal((await page.locator("#map canvas").boundingBox()).y, box.y);
  }
  await assertInSight(page, "#map canvas");
}, PHONE);

pageTest("on a phone Next opens the following step at its top", async ({ page, url }) => {
  await page.goto(`${url}#v=1&view=lesson&step=light&orders=1`);
  await drawn(page, "leak");
  await page.evaluate(() => scrollTo(0, 1e4));
  await page.tap("#step-on");
  await drawn(page, "sandbox");
  assert.equal(await page.evaluate(() => scrollY), 0);
}, PHONE);

pageTest("a saved link has all its fibres, and a figure saved during a run says so", async ({ page, url }) => {
  await page.goto(`${url}#v=1&orders=1&slots=4&cores=1&x=2&min-slots=2`);
  await upload(page, { "pair.csv": "source,target,km\nA,B,1\n", "load.csv": `source,target,slots\n${"A,B,4\n".repeat(14)}` });
  await shows(page, "fibres-counter", "14");
  for (let view = 0; view < 2; view++) {
    assert.equal((await printed(page, "link-counter")).texts.filter(({ text }) => /^Fibre \d/.test(text)).length, 14);
    await page.click("#slots-view");
  }
  await set(page, { network: "nsfnet", slots: 320, cores: 7, orders: 10_000_000 });
  await shows(page, "status", "of 10,000,000");
  assert.match((await printed(page, "map")).svg, /not final/);
});
