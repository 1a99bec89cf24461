import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";

import puppeteer from "puppeteer-core";

import { cli, root, serve } from "./harness.js";

const QUICK = "#v=1&orders=2";

test("Firefox makes the same plans, and opens a file", async () => {
  const site = await serve();
  const browser = await puppeteer.launch({ browser: "firefox", executablePath: process.env.FIREFOX ?? "/usr/bin/firefox-esr" });
  try {
    const [page, faults] = [await browser.newPage(), []];
    page.on("pageerror", (error) => faults.push(error));
    const agrees = async (...args) => {
      await page.waitForSelector('main[aria-busy="false"]', { timeout: 120_000 });
      const { fibres } = JSON.parse(cli("plan", "nsfnet", ...args, "--orders", 2, "--json")).summary;
      assert.equal(await page.$eval("#fibres-counter", (output) => output.value), String(fibres));
    };
    await page.goto(site.url + QUICK);
    await agrees("--ar", 3);
    const demands = path.join(root, "benchmarks/nsfnet-x20.csv");
    await (await page.$("#open")).uploadFile(demands);
    await page.waitForSelector("#demands-field:not([hidden])");
    await agrees("--demands", demands);
    assert.deepEqual(faults, []);
  } finally {
    await Promise.all([browser.close(), site.close()]);
  }
});
