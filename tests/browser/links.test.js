// Links that the releases wrote, each with what that page showed. They must open whole for good.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import path from "node:path";

import { pageTest, root, settled } from "./harness.js";

const FOLDER = path.join(root, "tests/fixtures/links");

/** Puts files into the browser's storage as that page did. */
async function store(page, url, { key, file }) {
  await page.goto(`${url}#v=1&orders=1`);
  await page.evaluate(async ([key, bytes]) => {
    const request = indexedDB.open("contraflow", 1);
    request.onupgradeneeded = () => request.result.createObjectStore("bundles");
    await new Promise((resolve) => (request.onsuccess = resolve));
    const transaction = request.result.transaction("bundles", "readwrite");
    transaction.objectStore("bundles").put(new Uint8Array(bytes), key);
    await new Promise((resolve) => (transaction.oncomplete = resolve));
  }, [key, [...readFileSync(path.join(FOLDER, file))]]);
  await page.goto("about:blank");
}

/** The fields that have a control, as a link would give them. */
function controls(page) {
  const named = page.locator("input[name], select[name], textarea[name]");
  return named.evaluateAll((all) => Object.fromEntries(all.map(({ id, type, checked, value }) => [id, type === "checkbox" ? String(+checked) : value])));
}

const fieldsOf = (link) => Object.fromEntries(new URLSearchParams(link.slice(link.indexOf("#") + 1)));

for (const name of readdirSync(FOLDER).filter((name) => name.endsWith(".json"))) {
  pageTest(`the released link ${name} opens whole`, async ({ page, url }) => {
    const fixture = JSON.parse(readFileSync(path.join(FOLDER, name), "utf8"));
    if (fixture.stored) await store(page, url, fixture.stored);
    await page.goto(url + fixture.link);
    await settled(page);
    assert.equal(await page.textContent("#alert"), "");
    const [given, shown, written] = [fieldsOf(fixture.link), await controls(page), fieldsOf(page.url())];
    // The optimiser has been revised since the first release, so it searches anew, unless the link carries the design's plan file.
    const isCarried = (mode) => fixture.shown["map-title"].startsWith(`plan-${mode}.json`);
    const searched = ["counter", "co"].filter((mode) => given.method === "search" && !isCarried(mode));
    const withSteps = searched.filter((mode) => `steps-${mode}` in given);
    const notices = (await page.textContent("#notice")).split("\n").filter((line) => line && !line.includes("has no effect"));
    assert.deepEqual(notices.map((notice) => notice.includes("ran afresh")), withSteps.map(() => true));
    for (const [id, text] of Object.entries(fixture.shown)) {
      // The page has since learnt to say what kind of number the crosstalk is.
      const figure = (await page.locator(`#${id}`, { hasText: /\d/ }).textContent()).replace(" (a score: lower is better)", "");
      if (!searched.some((mode) => id.endsWith(`-${mode}`))) assert.equal(figure, text, id);
      else if (id.startsWith("fibres-") && given["time-limit"] === "") assert.ok(Number(figure) <= Number(text), `${id}: ${figure}`);
    }
    for (const [id, text] of Object.entries({ ...given, ...fixture.controls })) {
      // A drawing, a pin and an exercise have no control with a name. The next loop holds them.
      if (!/^(v|files|shelf|steps-.*|until|end|drawn-.*|editing|baseline|question|task|lock|hide|attempt|checked)$/.test(id)) assert.equal(shown[id], text, id);
    }
    for (const [field, text] of Object.entries(given)) {
      if (!/^(files|steps-.*)$/.test(field)) assert.equal(written[field], text, field);
    }
    assert.equal("files" in written, "files" in given);
  });
}
