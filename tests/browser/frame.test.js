// The page in a sandboxed frame of a course's page.

import assert from "node:assert/strict";

import { pageTest } from "./harness.js";
import { click, holds, saved, shows } from "./planner.js";

async function framed(page, url, sandbox, fields) {
  const body = `<link rel="icon" href="data:,"><iframe sandbox="${sandbox}" width="1200" height="760" src="./#v=1&network=n6s8&orders=1&requests=20&${fields}"></iframe>`;
  await page.route(`${url}course.html`, (route) => route.fulfill({ contentType: "text/html", body }));
  await page.goto(`${url}course.html`);
  const frame = page.frameLocator("iframe");
  await holds(frame, "status", "Planned");
  return frame;
}

const LEAST = "allow-scripts allow-same-origin";

pageTest("with the least rights, dialogs close, forms work, the manual opens and Save offers the file", async ({ page, url }) => {
  const frame = await framed(page, url, LEAST, "values=10&seeds=1&sweep-orders=1");
  const closes = async (dialog) => {
    await frame.locator(`#${dialog} .heading button`).click();
    assert(!(await frame.locator(`#${dialog}`).isVisible()));
  };
  await click(frame, "#share");
  await closes("share-dialog");
  await click(frame, "#save");
  await shows(frame, "framed-title", "n6s8-plan-counter.json");
  assert.equal(JSON.parse(await frame.locator("#framed-text").inputValue()).lightpaths.length, 20);
  await closes("framed-dialog");
  await click(frame, "#tools-menu a");
  await frame.frameLocator("#manual-dialog iframe").getByRole("heading", { name: "Manual" }).waitFor();
  await closes("manual-dialog");
  await frame.locator("#to-studies").click();
  await frame.locator("#values").press("Enter");
  await shows(frame, "study-status", "Finished 4 of 4");
});

pageTest("steps add nothing to the course page's history, and can still be undone", async ({ page, url }) => {
  const frame = await framed(page, url, LEAST, "view=lesson&step=tide");
  const entries = await page.evaluate(() => history.length);
  for (const control of ["#step-on", "#step-on", "#exercise-2"]) await frame.locator(control).click();
  await shows(frame, "exercise-question", "Six demands");
  await frame.locator("#reveal").press("Control+z");
  await frame.locator("#exercise-2").waitFor();
  assert.equal(await page.evaluate(() => history.length), entries);
});

pageTest("a frame that allows downloads just saves", async ({ page, url }) => {
  const frame = await framed(page, url, `${LEAST} allow-downloads`, "");
  const both = { locator: (selector) => frame.locator(selector), waitForEvent: (name) => page.waitForEvent(name) };
  assert.equal((await saved(both, "#save")).name, "n6s8-plan-counter.json");
  assert(!(await frame.locator("#framed-dialog").isVisible()));
});
