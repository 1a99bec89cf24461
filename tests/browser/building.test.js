import assert from "node:assert/strict";

import { cli, pageTest, settled, upload } from "./harness.js";
import { SMALL, SMALL_ARGS, assertPlanned, click, pick, saved, set, visit } from "./planner.js";

const RING = "source,target,km,price,installed\nA,B,100,7,1\nB,C,100,7,\nC,D,100,7,\nA,D,100,7,\nD,E,50,3,\n";

pageTest("the first result names its worst cut, and one click protects it", async ({ page, url }) => {
  await visit(page, url);
  await set(page, SMALL);
  await settled(page);
  assert(!(await page.isVisible("#protect")));
  assert.match(await page.textContent("#facts-counter"), /fibre-km\nLongest detour.*\nWorst cut loses [1-9]/);
  assert.match(await page.textContent("#worst-cut"), /^Losing the link .* takes down/);
  await click(page, "#protect-now");
  await assertPlanned(page, ...SMALL_ARGS, "--protect", "dedicated");
  assert.match(await page.textContent("#worst-cut"), /^No single failure/);
  assert(!(await page.isVisible("#protect-now")));
});

pageTest("cost, detours and shared backups give the command line's plan", async ({ page, url }) => {
  await visit(page, url);
  const rules = { minimise: "cost", "max-stretch": 2, protect: "shared", disjoint: "nodes", method: "search" };
  const args = [...SMALL_ARGS, ...Object.entries(rules).flatMap(([name, value]) => [`--${name}`, value])];
  await set(page, { ...SMALL, ...rules, "time-limit": "" });
  await assertPlanned(page, ...args);
  const { summary, lightpaths } = JSON.parse(cli("plan", ...args, "--json"));
  assert.equal(await page.textContent("#cost-counter"), summary.cost.toLocaleString("en"));
  assert.match(await page.textContent("#proof-counter"), /No plan costs less than|The cost is optimal/);
  assert.deepEqual(JSON.parse((await saved(page, "#save")).bytes).lightpaths, lightpaths);
});

pageTest("a cut shows what is lost and what moves, and the bill what to buy", async ({ page, url }) => {
  await visit(page, url);
  await set(page, { protect: "dedicated" });
  await upload(page, { "ring.csv": RING, "demands.csv": "source,target,slots\nA,B,6\nA,E,2\n" });
  await settled(page);
  assert.match(await page.textContent("#unprotected"), /1 demand can have no backup.*the link D–E/s);
  await page.locator("#link-counter canvas").waitFor();
  await page.selectOption("#link", { index: 0 });
  await page.click("#slots-view");
  await page.waitForTimeout(300);
  const tips = [await pick(page, "link-counter", 8), await page.textContent("#pinned")];
  assert.match(tips.join("\n"), /0\.49 ms/);

  await click(page, "#cut");
  assert.match(await page.textContent("#impact"), /A–B moves 1 demand .* and loses nothing/);
  assert.match(await page.textContent("#cut-table"), /A → D → C → B/);
  await page.selectOption("#failure", { label: "the link D–E" });
  assert.match(await page.textContent("#impact"), /takes down 1 demand \(25\s% of the traffic\)/);
  await page.click("#failures summary");
  await page.locator("#availability", { hasText: /A → E, is served 99\.\d+ %/ }).waitFor();
  await click(page, "#cut");
  assert(await page.isVisible("#link-panel"));

  await click(page, "#bill-panel summary");
  await page.locator("#purchase", { hasText: "4 new fibres, 350 km of them in all, at a cost of 24" }).waitFor();
  assert.match(String((await saved(page, "#bill-csv")).bytes), /\nA,B,100,1,100,1,0,1,0,0,1,0\n/);
});

pageTest("ordinary fibre and full ducts are called what they are", async ({ page, url }) => {
  await visit(page, url);
  await set(page, { ...SMALL, cores: 1, protect: "dedicated" });
  await settled(page);
  assert.match(await page.textContent("#gain"), /^Single fibres in place of pairs: [^,]*fibres$/);
  await page.click("#details-title");
  assert.doesNotMatch(await page.innerText("main"), /counter-propagat|crosstalk (score|as|is|against)|average crosstalk/i);
  await upload(page, {
    "tight.csv": "source,target,km,max_fibres\nA,B,100,2\n",
    "demands.csv": `source,target,slots\n${"A,B,30\n".repeat(3)}`,
  });
  await settled(page);
  for (const element of ["#status.refused", "#announcement"]) {
    assert.match(await page.textContent(element), /is proved.*3 in A–B \(2 fit\)/);
  }
  assert(await page.isVisible("#status.refused"));
});

pageTest("a saved plan grows by further demands, and a reload restores that", async ({ page, url }) => {
  await visit(page, url);
  await upload(page, { "ring.csv": RING, "demands.csv": "source,target,slots\nA,C,6\n" });
  await settled(page);
  await upload(page, { "plan.json": (await saved(page, "#save")).bytes });
  await settled(page);
  await click(page, "#keep");
  await upload(page, { "more.csv": "source,target,slots\nB,D,2\n" });
  for (const step of [() => {}, () => page.reload()]) {
    await step();
    await page.locator("#meaning-counter", { hasText: "1 of them new" }).waitFor({ state: "attached" });
    await settled(page);
    assert.equal(await page.textContent("#cost-counter"), "7");
    assert(!(await page.isVisible("#design-co")));
  }
});
