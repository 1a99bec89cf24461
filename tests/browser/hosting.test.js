import assert from "node:assert/strict";
import { cpSync, existsSync, mkdtempSync, readFileSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { launch, pageTest, root, serve, settled, upload } from "./harness.js";
import { firstPlan, saved, shows } from "./planner.js";

const DIST = path.join(root, "dist");
const QUICK = "#v=1&orders=2";
const RING = { "ring.csv": "source,target,km\nA,B,10\nB,C,20\nC,A,15\n" };

/** Runs a test on a copy of the site, which it may change or take off the air. */
function siteTest(name, body, host) {
  test(name, async () => {
    const dir = mkdtempSync(path.join(tmpdir(), "contraflow-"));
    cpSync(DIST, dir, { recursive: true });
    const [site, browser] = await Promise.all([serve(dir, host), launch()]);
    try {
      await body({ dir, site, page: await browser.newPage() });
    } finally {
      await Promise.all([site.close(), browser.close()]);
      rmSync(dir, { recursive: true });
    }
  });
}

const buildOf = (dir) => readdirSync(dir).find((name) => name.startsWith("app-"));

/** Waits until the service worker has all of a build. */
async function kept(page, build) {
  const isKept = async (build) => {
    const name = (await caches.keys()).find((key) => key.endsWith(build));
    const { installing, waiting, active } = await navigator.serviceWorker.ready;
    return name && (await caches.match("./index.html", { cacheName: name })) && !installing && !waiting && active.state === "activated";
  };
  for (let tries = 0; !(await page.evaluate(isKept, build)); tries++) {
    assert(tries < 300, `${build} was never kept`);
    await page.waitForTimeout(100);
  }
}

/** Makes the site another build, as an upload of new files would. */
function publish(dir, build) {
  const old = buildOf(dir);
  renameSync(path.join(dir, old), path.join(dir, build));
  for (const file of ["index.html", "offline-worker.js"].map((name) => path.join(dir, name))) {
    writeFileSync(file, readFileSync(file, "utf8").replaceAll(old, build));
  }
}

const buildsUsed = (page) =>
  page.evaluate(() => [...new Set(performance.getEntriesByType("resource").flatMap(({ name }) => name.match(/app-\w+/) ?? []))]);

siteTest("after one visit it plans, opens and saves with the host gone", async ({ dir, site, page }) => {
  await page.goto(site.url + QUICK);
  await kept(page, buildOf(dir));
  await site.close();
  await page.reload();
  await upload(page, RING);
  await settled(page);
  assert.equal(JSON.parse((await saved(page, "#save")).bytes).network.links.length, 3);
});

siteTest("the lesson, the land and the manual are there with the host gone", async ({ dir, site, page }) => {
  await page.goto(site.url + QUICK);
  await kept(page, buildOf(dir));
  await site.close();
  const outlines = page.waitForResponse(/land\.bin/);
  await page.reload();
  assert((await outlines).ok());
  await page.click("#to-lesson");
  await shows(page, "leak-words", "leaked in");
  await page.goto(`${site.url}manual/`);
  await page.getByRole("link", { name: "The lesson" }).first().click();
  await page.waitForSelector("h2#exercises");
});

siteTest("a host with no directory index works offline too", async ({ dir, site, page }) => {
  await page.goto(`${site.url}index.html${QUICK}`);
  await kept(page, buildOf(dir));
  await site.close();
  await page.goto(`${site.url}manual/index.html`);
  await page.getByRole("link", { name: "Open Contraflow" }).click();
  await shows(page, "fibres-co", /\d/);
  assert.equal(await page.textContent("#offline-failure"), "");
}, { hasIndex: false });

siteTest("a site that cannot be kept says so", async ({ dir, site, page }) => {
  rmSync(path.join(dir, "manual/speed.html"));
  await page.goto(site.url + QUICK);
  await page.click("#explain");
  await shows(page, "offline-failure", "could not keep");
});

siteTest("a host that sends its headers and then stalls gives way to the kept page", async ({ dir, site, page }) => {
  await page.goto(site.url + QUICK);
  await kept(page, buildOf(dir));
  site.stall();
  await page.reload();
  await shows(page, "fibres-co", /\d/);
});

test("every link of the manual leads to a page and a heading that are there", () => {
  const pages = readdirSync(path.join(DIST, "manual"), { recursive: true }).filter((name) => name.endsWith(".html"));
  assert(pages.length > 10);
  for (const name of ["../index.html", ...pages]) {
    const file = path.join(DIST, "manual", name);
    for (const [, link, anchor] of readFileSync(file, "utf8").matchAll(/(?:href|src)="(?!https:|#v=|#core|crates\/)([^"#]*)(?:#([^"]*))?"/g)) {
      const target = link ? path.resolve(path.dirname(file), link) : file;
      assert(existsSync(target) && (!anchor || readFileSync(target, "utf8").includes(`id="${anchor}"`)), `${name}: ${link}#${anchor}`);
    }
  }
});

test("the site carries the notices of the crates, the land and the typeface", () => {
  const notices = readFileSync(path.join(DIST, "manual/third-party-licences.txt"), "utf8");
  for (const words of [/^calamine [\d.]+: MIT$/m, /^encoding_rs .*BSD-3-Clause$/m, /WHATWG/, /^world-atlas .*ISC$/m, /Michael Bostock/, /SIL OPEN FONT LICENSE/]) {
    assert.match(notices, words);
  }
  // The command line and the tests are not in the site.
  assert.doesNotMatch(notices, /^(clap|proptest) /m);
});

siteTest("a new build replaces the old whole, and an open page keeps its own", async ({ dir, site, page }) => {
  const first = buildOf(dir);
  await page.goto(site.url + QUICK);
  await kept(page, first);
  publish(dir, "app-second");
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  await kept(page, "app-second");
  await upload(page, RING);
  await page.locator("#map-title", { hasText: "ring.csv" }).waitFor();
  assert.deepEqual(await buildsUsed(page), [first]);

  publish(dir, "app-third");
  await page.reload();
  await settled(page);
  assert.deepEqual(await buildsUsed(page), ["app-third"]);
  await kept(page, "app-third");
  await site.close();
  await page.reload();
  await settled(page);
  assert.deepEqual(await buildsUsed(page), ["app-third"]);
  assert(!(await page.evaluate(() => caches.keys())).some((name) => name.endsWith(first)));
});

pageTest("the first load is at most 900 kB compressed", async ({ page, url, context }) => {
  const files = new Set();
  context.on("request", (request) => files.add(request.url().slice(url.length).replace(/#.*/, "") || "index.html"));
  await page.goto(url + QUICK);
  await firstPlan(page);
  const bytes = [...files].reduce((sum, file) => sum + gzipSync(readFileSync(path.join(DIST, file))).length, 0);
  assert(["planner_bg.wasm", ".woff2"].every((ending) => [...files].some((file) => file.endsWith(ending))));
  assert(![...files].some((file) => /optimiser|simulator|\/files|lesson|land/.test(file)));
  assert(bytes <= 900_000, `${bytes} bytes`);
}, { serviceWorkers: "block" });

siteTest("the page's policy refuses another origin", async ({ dir, site, page }) => {
  const other = await serve(dir);
  await page.goto(site.url + QUICK);
  const outcome = await page.evaluate((url) => fetch(url, { mode: "no-cors" }).then(() => "allowed", () => "refused"), other.url);
  await other.close();
  assert.equal(outcome, "refused");
});

for (const [feature, remove] of [
  ["WebAssembly,", () => delete window.WebAssembly],
  ["WebAssembly SIMD", () => (WebAssembly.validate = () => false)],
  ["Web Workers", () => delete window.Worker],
]) {
  pageTest(`a browser without ${feature} gets an explanation`, async ({ page, url }) => {
    await page.addInitScript(remove);
    await page.goto(url);
    assert.match(await page.textContent("[role=alert]"), new RegExp(`needs ${feature}`));
  });
}
