import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";

import { cli, pageTest, root, settled, upload } from "./harness.js";
import { SMALL, SMALL_ARGS, figures, saved, set, visit } from "./planner.js";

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

pageTest("files too large for a link survive a reload, and Share offers the plan", async ({ page, url }) => {
  await visit(page, url, 1);
  const rows = Array.from({ length: 1500 }, (_, n) => `hub,site${(n * 2654435761) % 2 ** 32},${(n * 7919) % 1000}.5`);
  await upload(page, { "star.csv": `source,target,km\n${rows.join("\n")}` });
  await page.waitForURL(/shelf=/);
  await reload(page);
  assert.match(await page.textContent("#map-title"), /1,501 nodes/);
  await page.click("#share");
  assert.match(await page.textContent("#share-note"), /too large/);
  assert.equal((await saved(page, "#share-save")).name, "plan-counter.json");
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
  await page.click("#export");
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
