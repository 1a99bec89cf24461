import assert from "node:assert/strict";

import { pageTest, settled, upload } from "./harness.js";
import { SMALL_LINK, choose, click, drawn, fill, holds, saved, set, shows } from "./planner.js";

const FILES = {
  "cables.csv": "source,target,km,name\nBern,Basel,95,rail\nBern,Basel,110,motorway\nBasel,Zug,100,\nZug,Bern,130,\n",
  "services.csv": "source,target,slots,name\nBern,Basel,12,<i>gold</i>\nBasel,Zug,8,silver\nZug,Bern,4,\n",
};
const CABLES = ['Basel–Bern "rail"', 'Basel–Bern "motorway"', "Basel–Zug", "Bern–Zug"];

const links = (page) => page.locator("#link option").allTextContents();

async function opened(page, url, files = FILES) {
  await page.goto(url + SMALL_LINK);
  await settled(page);
  await upload(page, files);
  await holds(page, "link", "Bern");
  await settled(page);
}

/** Gives what `look` sees once a file is opened in a browser that has stored nothing. */
async function reopened(page, url, { name, bytes }, look) {
  const context = await page.context().browser().newContext();
  const other = await context.newPage();
  await opened(other, url, { [name]: bytes });
  return look(other).finally(() => context.close());
}

pageTest("two cables are protected, cut, saved and simulated each by itself", async ({ page, url }) => {
  await opened(page, url);
  assert.deepEqual(await links(page), CABLES);
  await fill(page, "#find", "motor");
  assert.equal(await page.inputValue("#link"), "1");
  // The shortest route alone may work, which for gold is the rail.
  await set(page, { "max-stretch": 1 });
  await click(page, "#protect-now");
  await settled(page);
  await click(page, "#cut");
  await page.selectOption("#failure", { index: 0 });
  await shows(page, "impact", /"rail".*loses nothing/);
  assert.match(await page.textContent("#cut-table"), /\[link "rail"\].*<i>gold<\/i>/);
  assert.equal(await page.locator("#cut-table i").count(), 0);
  await page.selectOption("#failure", { index: 1 });
  await shows(page, "impact", '"motorway"');
  assert.doesNotMatch(await page.textContent("#cut-table"), /gold/);
  await page.click("#cut-done");

  const plan = await saved(page, "#save");
  assert.equal(JSON.parse(plan.bytes).version, 3);
  await reopened(page, url, plan, async (other) => {
    assert.deepEqual(await links(other), CABLES);
    assert.deepEqual((await saved(other, "#save")).bytes, plan.bytes);
  });

  await set(page, { "live-load": 20, "live-requests": 500, "live-seeds": 2 });
  await click(page, "#simulate");
  await shows(page, "live-status", "Finished 4 of 4 runs.");
});

pageTest("an edited network keeps its cables and names in the link and the project file", async ({ page, url }) => {
  await opened(page, url);
  await click(page, "#edit");
  await page.selectOption("#picked", "l1");
  assert.equal(await page.inputValue("#link-name"), "motorway");
  await page.selectOption("#picked", "n0");
  await page.selectOption("#link-to", { label: "Zug" });
  await page.click("#add-link");
  await holds(page, "picked", "Basel–Zug #2");
  assert.equal(await page.inputValue("#picked"), "l4");
  await page.locator("#link-name").pressSequentially("<b>lake & hill");
  await page.locator("#link-risks").pressSequentially("trench; bridge;");
  await page.waitForURL(/bridge.+trench/);
  await page.locator("#demand-rows .name").nth(2).pressSequentially("bronze 1");
  await page.waitForURL(/bronze\+1/);
  await settled(page);

  const check = async (page) => {
    await holds(page, "link", "lake");
    assert.deepEqual(await links(page), [...CABLES.with(2, "Basel–Zug #1"), 'Basel–Zug "<b>lake & hill"']);
    const names = await page.locator("#demand-rows .name").evaluateAll((all) => all.map((it) => it.value));
    assert.deepEqual(names, ["<i>gold</i>", "silver", "bronze 1"]);
    await drawn(page, "map");
  };
  await page.reload();
  await check(page);
  await reopened(page, url, await saved(page, "#save-project"), check);
});

pageTest("the tip stays on its node when a link is added", async ({ page, url }) => {
  await opened(page, url);
  await click(page, "#edit");
  await drawn(page, "map");
  await page.focus("#map canvas");
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("Enter");
  await page.keyboard.press("ArrowLeft");
  const [node] = (await page.textContent("#tip")).match(/Basel|Bern|Zug/);
  await page.keyboard.press("Enter");
  await page.waitForFunction(() => document.querySelector("#picked").length === 1 + 3 + 5);
  await settled(page);
  await drawn(page, "map");
  assert.match(await page.textContent("#tip"), new RegExp(`^${node}(?!–)`));
});

pageTest("merged links can be kept apart, which the link holds and undo takes back", async ({ page, url }) => {
  await opened(page, url, { "twice.csv": "source,target,km\nBern,Basel,95\nBern,Basel,110\nBasel,Zug,100\n" });
  assert.deepEqual(await links(page), ["Basel–Bern", "Basel–Zug"]);
  assert.doesNotMatch(await page.textContent("#readings"), /--/);
  const tick = page.getByLabel("Keep parallel links apart");
  await tick.check();
  await holds(page, "link", "Basel–Bern #2");
  await page.getByText("Read this table another way").click();
  await page.getByRole("button", { name: "Read it this way" }).click();
  await page.locator("#readings details[open]").waitFor({ state: "detached" });
  await settled(page);
  await page.reload();
  await holds(page, "link", "Basel–Bern #2");
  assert(await tick.isChecked());
  await choose(page, "#link", { label: "Basel–Bern #2" });
  await page.goBack();
  await page.goBack();
  await page.waitForFunction(() => document.querySelector("#link").length === 2);
  assert(!(await tick.isChecked()));
});
