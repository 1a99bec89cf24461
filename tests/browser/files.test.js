import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after } from "node:test";

import { pageTest, settled, upload } from "./harness.js";
import { ORDERS, TRAFFIC, assertPlanned, click, figures, saved, visit } from "./planner.js";

const network = (...rows) => ["source,target,km", ...rows].join("\n");
const demands = (...rows) => ["source,target,slots", ...rows].join("\n");

const FILES = {
  "ring.csv": network("A,B,80", "B,C,120", "C,D,60", "D,A,200"),
  "load.csv": demands("A,C,300", "C,A,40", "B,D,200", "A,B,250", "A,C,100"),
};

const folder = mkdtempSync(path.join(tmpdir(), "contraflow-"));
const [ring, load] = Object.entries(FILES).map(([name, text]) => {
  writeFileSync(path.join(folder, name), text);
  return path.join(folder, name);
});

pageTest("the button opens a network, and then its demands", async ({ page, url }) => {
  const choose = async (file) => {
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), click(page, "[for=open]")]);
    await chooser.setFiles(file);
    await page.locator("option:checked", { hasText: path.basename(file) }).waitFor({ state: "attached" });
  };
  await visit(page, url);
  await choose(ring);
  await assertPlanned(page, ring, ...TRAFFIC, "--orders", ORDERS);
  await choose(load);
  await assertPlanned(page, ring, "--demands", load, "--orders", ORDERS);
});

pageTest("a saved CSV with accents has the mark by which a spreadsheet knows UTF-8", async ({ page, url }) => {
  await visit(page, url);
  const file = path.join(folder, "accents.csv");
  writeFileSync(file, network("Köln,Bonn,30", "Bonn,Mainz,140"));
  await page.setInputFiles("#open", file);
  await assertPlanned(page, file, ...TRAFFIC, "--orders", ORDERS);
  await click(page, "#export");
  assert.match((await saved(page, "#export-network")).bytes.toString(), /^\uFEFF.*Köln/s);
});

pageTest("a network and its demands can be dropped together", async ({ page, url }) => {
  await visit(page, url);
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    Object.entries(files).forEach(([name, text]) => transfer.items.add(new File([text], name)));
    return transfer;
  }, FILES);
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await assertPlanned(page, ring, "--demands", load, "--orders", ORDERS);
});

pageTest("a name is one node, whether its accent is a letter of its own or not", async ({ page, url }) => {
  await visit(page, url);
  await upload(page, { "north.csv": network("\u00c5re,B,10", "A\u030are,C,20") });
  await upload(page, { "load.csv": demands("B,A\u030are,4") });
  await settled(page);
  assert.deepEqual([await page.textContent("#map-title"), await page.inputValue("#demands")], ["north.csv: 3 nodes, 2 links", "file"]);
});

pageTest("lengths that are in doubt are asked about, in a file that is no table too", async ({ page, url }) => {
  await visit(page, url);
  await upload(page, { "ring.txt": "A B {'length': 45000}\nB C {'length': 9000}\nC A {'length': 800}" });
  await page.getByRole("alert").filter({ hasText: /A–B would be 45000 km.*What are the lengths in/ }).waitFor();
  assert.equal(await page.inputValue("#readings select.unit"), "m");
  await page.getByRole("button", { name: "Read it this way" }).click();
  await page.locator("#readings", { hasText: "3 links, 54.8 km in all" }).waitFor();
});

const opening = (files) => (page) => upload(page, files);

const BAD_INPUTS = {
  "an unknown node": [
    opening({ "bad.csv": demands("N1,N2,4", "N1,Oslo,4") }),
    /bad\.csv, line 3.*"Oslo".*Correct the name/,
  ],
  "a demand wider than a core": [
    opening({ "bad.csv": demands("N1,N2,321") }),
    /N1 → N2.*321.*Split the demand/,
  ],
  "a demand with no route": [
    opening({ "split.csv": network("A,B,1", "C,D,1"), "across.csv": demands("A,D,1") }),
    /no route from A to D.*Add a link/,
  ],
  "a negative length": [
    opening({ "bad.csv": network("A,B,1", "B,C,-40") }),
    /bad\.csv, line 3.*"-40".*from 0/,
  ],
  "an empty file": [opening({ "bad.csv": "" }), /bad\.csv.*empty.*source,target,km/],
  "X below the least size": [(page) => page.fill("#x", "4"), /X is 4.*Raise X to 5/],
};

for (const [name, [provoke, message]] of Object.entries(BAD_INPUTS)) {
  pageTest(`${name} is explained, and the result stays`, async ({ page, url }) => {
    await visit(page, url);
    const before = await figures(page);
    await provoke(page);
    const alert = page.getByRole("alert").filter({ hasText: /./ });
    assert.match(await alert.textContent(), message);
    await settled(page);
    assert.deepEqual(await figures(page), before);
    assert(await page.isVisible("#fibres-counter"));
  });
}

after(() => rmSync(folder, { recursive: true }));
