import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";

import { cli, pageTest, root, settled, upload } from "./harness.js";
import { LARGE_STAR, SMALL, SMALL_ARGS, click, figures, saved, set, visit } from "./planner.js";

const fixture = (name) => readFileSync(path.join(root, "tests/fixtures", name), "utf8");
const NAMES = 'source,target,km\n=1+1,<img src=x onerror=alert(1)>,10\n=1+1,"Łódź, & co",20\n';

async function reload(page) {
  await page.reload();
  await settled(page);
}

pageTest("a saved plan is the command line's, and opens again as it was", async ({ page, url }) => {
  await visit(page, url);
  await set(page, SMALL);
  await settled(page);
  const [before, { name, bytes }] = [await figures(page), await saved(page, "#save")];
  assert.equal(String(bytes), cli("plan", ...SMALL_ARGS, "--json"));
  await set(page, { network: "cost239", x: 9 });
  await upload(page, { [name]: bytes });
  await settled(page);
  assert.deepEqual([await figures(page), await page.inputValue("#x")], [before, "16"]);
  for (const [from, to, words] of [['"version": 1', '"version": 99', /newer/], [/"fibres":\d+/, '"fibres":1', /not valid/]]) {
    await upload(page, { [name]: String(bytes).replace(from, to) });
    await settled(page);
    assert.match(await page.textContent("#alert"), words);
    assert.deepEqual(await figures(page), before);
  }
});

pageTest("the plan and the link of version 1 still open", async ({ page, url }) => {
  await page.goto(url + fixture("link-v1.txt").trim());
  await settled(page);
  assert.equal(await page.textContent("#map-title"), "triangle.csv: 3 nodes, 3 links");
  assert.deepEqual([await page.inputValue("#seed"), await page.inputValue("#cores"), await page.inputValue("#demands")], ["7", "19", "file"]);
  assert.deepEqual((await figures(page)).map(({ fibres }) => fibres), [3, 6]);
  const plan = fixture("plan-v1.json");
  await upload(page, { "plan.json": plan });
  await settled(page);
  await reload(page);
  // Later releases may add fields.
  const [before, after] = [plan, (await saved(page, "#save")).bytes].map((text) => JSON.parse(text).lightpaths);
  assert.deepEqual(after, before.map((lightpath, index) => ({ ...after[index], ...lightpath })));
});

pageTest("a link makes a timed search's plans again", async ({ page, url }) => {
  await visit(page, url);
  await set(page, { ...SMALL, method: "search", "time-limit": 0.6 });
  await settled(page);
  const before = await figures(page);
  await reload(page);
  assert.deepEqual(await figures(page), before);
});

pageTest("a link's steps are held to its time limit, and any that fail are said to", async ({ page, url }) => {
  const link = `${url}#v=1&network=n6s8&x=16&requests=60&slots=30&orders=1&method=search&time-limit=0.5`;
  for (const [steps, words] of [["lc@5,1:4000000000", /time limit ended step 1 of 1/], ["lc@5,1:5:m", /ran afresh/]]) {
    await page.goto(`${link}&steps-counter=${steps}`);
    await page.locator("#notice", { hasText: words }).waitFor();
    await settled(page);
    assert.match(await page.textContent("#status"), /^Planned by search/);
  }
});

pageTest("a plan file's bound is shown as stated, and its unknown keys are named", async ({ page, url }) => {
  await visit(page, url);
  const plan = JSON.parse(cli("plan", ...SMALL_ARGS, "--method", "search", "--json"));
  plan.settings.crosstalk_limt = true;
  await upload(page, { "plan.json": JSON.stringify(plan) });
  await settled(page);
  assert.match(await page.textContent("#proof-counter"), /stated by the file, not checked/);
  assert.doesNotMatch(await page.textContent("#proof-co"), /stated/);
  assert.match(await page.innerText("#readings"), /crosstalk_limt/);
});

pageTest("Save and Export write the chosen network or nothing", async ({ page, url }) => {
  await visit(page, url);
  await page.fill("#x", "4");
  await page.selectOption("#network", "cost239");
  assert.match(await page.textContent("#map-title"), /NSFNET/);
  for (const button of ["#save", "#export-plan", "#export-bill", "#map .saves button"]) assert(await page.isDisabled(button), button);
  await click(page, "#export");
  assert.match(await page.textContent("#export-note"), /no plan for these settings/);
  const network = await saved(page, "#export-network");
  assert.deepEqual([network.name, String(network.bytes).trim().split("\n").length], ["cost239-network.csv", 27]);
  await page.keyboard.press("Escape");

  await page.fill("#x", "20");
  const plan = await saved(page, "#save");
  assert.deepEqual([plan.name, JSON.parse(plan.bytes).network.nodes.length], ["cost239-plan-counter.json", 11]);
  assert.equal((await saved(page, "#map button:text('SVG')")).name, "cost239-map.svg");
  // In one task, so that no worker can answer in between.
  const isSavable = await page.evaluate(() => {
    const control = Object.assign(document.querySelector("#network"), { value: "n6s8" });
    control.dispatchEvent(new Event("input"));
    return !document.querySelector("#save").disabled;
  });
  assert(!isSavable);
});

pageTest("files too large for a link survive a reload, and Share offers the plan", async ({ page, url }) => {
  await visit(page, url, 1);
  await upload(page, { "star.csv": LARGE_STAR });
  await page.waitForURL(/shelf=/);
  await reload(page);
  assert.match(await page.textContent("#map-title"), /1,501 nodes/);
  await click(page, "#share");
  assert.match(await page.textContent("#share-note"), /too large/);
  assert.equal((await saved(page, "#share-save")).name, "star-plan-counter.json");
});

pageTest("links that are newer, cut short or from another browser are explained", async ({ page, url }) => {
  for (const [fragment, words] of [["#v=2", /newer/], [fixture("link-v1.txt").slice(0, -30), /damaged/], ["#v=1&shelf=1", /too large/]]) {
    await page.goto(url + fragment);
    await page.locator("#alert", { hasText: words }).waitFor();
  }
});

pageTest("names stay text in every export, and come back whole", async ({ page, url }) => {
  await visit(page, url);
  await upload(page, { "names.csv": NAMES });
  await settled(page);
  const links = await page.locator("#link option").allTextContents();
  await page.locator("#map summary").click();
  await page.locator("#map td", { hasText: "<img" }).waitFor();
  const drawing = String((await saved(page, "#map button:text('SVG')")).bytes);
  const texts = await page.evaluate((svg) => new DOMParser().parseFromString(svg, "image/svg+xml").documentElement.textContent, drawing);
  assert(texts.includes("Łódź, & co") && !drawing.includes("<img"));
  assert.equal(String((await saved(page, "#map button:text('PNG')")).bytes.subarray(1, 4)), "PNG");
  await click(page, "#export");
  const files = [];
  for (const what of ["lightpaths", "bill", "network", "graphml"]) files.push(await saved(page, `#export-${what}`));
  files.slice(0, 3).forEach(({ bytes }) => assert.doesNotMatch(String(bytes), /(^|,)"?=/m));
  for (const { name, bytes } of files.slice(2)) {
    await upload(page, { [name]: bytes });
    await settled(page);
    assert.deepEqual(await page.locator("#link option").allTextContents(), links);
    assert.match(await page.textContent("#map-title"), new RegExp(name));
  }
});

pageTest("a vague column is noted, and can be read another way", async ({ page, url }) => {
  await visit(page, url);
  await upload(page, { "vague.csv": "from,to,weight\nN1,N2,7\nN2,N3,9\n" });
  await settled(page);
  assert.match(await page.textContent("#readings"), /2 links, 16 km.*weight/s);
  await page.click("#readings summary");
  await page.selectOption("#readings .unit", "miles");
  await page.click("#readings form button");
  await page.locator("#readings", { hasText: "25.7 km" }).waitFor();
});

pageTest("a table in doubt waits for its columns", async ({ page, url }) => {
  await visit(page, url);
  await upload(page, { "doubt.csv": "A,B,4,70\nB,C,9,20\n" });
  await page.locator("#reading-title", { hasText: "How should" }).waitFor();
  for (const [place, column] of ["source", "target", "skip", "length"].entries()) {
    await page.locator("#readings .column").nth(place).selectOption(column);
  }
  await page.click("#readings form button");
  await page.locator("#readings", { hasText: "90 km" }).waitFor();
  assert.equal(await page.textContent("#alert"), "");
});
