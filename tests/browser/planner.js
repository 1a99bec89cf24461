// Drives the planning page, and holds its figures against the command line's.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";

import { cli, settled } from "./harness.js";

export const MODES = ["counter", "co"];

/** The command line's options for the traffic of a link that names none. */
export const TRAFFIC = ["--x", 20, "--ar", 3];

/** Few, to keep the tests quick. */
export const ORDERS = 3;

/** Opens the menus and folds round an element as a user would, and gives the element. */
export async function reach(page, selector) {
  const element = page.locator(selector).first();
  const closed = element.locator("xpath=ancestor::details[not(@open)]/summary");
  const own = (await element.evaluate((it) => it.matches("details:not([open]) > summary"))) ? 1 : 0;
  while ((await closed.count()) > own) await closed.first().click();
  return element;
}

/** These three act on a control that may be in a menu or a fold. */
export const click = async (page, selector) => (await reach(page, selector)).click();
export const fill = async (page, selector, text) => (await reach(page, selector)).fill(text);
export const choose = async (page, selector, option) => (await reach(page, selector)).selectOption(option);

/** Opens the page, and waits for its plan of so many orders. */
export async function visit(page, url, orders = ORDERS) {
  await page.goto(`${url}#v=1`);
  await firstPlan(page);
  await fill(page, "#orders", String(orders));
  await settled(page);
}

export function firstPlan(page) {
  return page.waitForFunction(() => /\d/.test(document.querySelector("#fibres-co").value));
}

/** The fibres and the average crosstalk on screen, for each mode. */
export function figures(page) {
  const read = async (mode) => {
    const detail = await page.textContent(`#detail-${mode}`);
    return {
      fibres: Number(await page.textContent(`#fibres-${mode}`)),
      crosstalk: detail.match(/crosstalk ([\d,.]+)/)[1].replaceAll(",", ""),
    };
  };
  return Promise.all(MODES.map(read));
}

/** Checks the final figures against those of `contraflow plan` with these arguments. */
export async function assertPlanned(page, ...args) {
  await settled(page);
  assert.equal(await page.textContent("#alert"), "");
  for (const [index, { fibres, crosstalk }] of (await figures(page)).entries()) {
    const command = ["plan", ...args, "--mode", MODES[index], "--json"];
    const { summary } = JSON.parse(cli(...command));
    const lastDigit = 10 ** -(crosstalk.split(".")[1]?.length ?? 0);
    assert.equal(fibres, summary.fibres, command.join(" "));
    assert(
      Math.abs(crosstalk - summary.average_crosstalk) <= lastDigit / 2 + 1e-9,
      `${command.join(" ")} gives crosstalk ${summary.average_crosstalk}, not ${crosstalk}`,
    );
  }
}

/** Sets controls, given as `{id: value}`, whether or not they are in sight. */
export function set(page, values) {
  return page.evaluate((entries) => {
    for (const [id, value] of entries) {
      const control = document.getElementById(id);
      control[control.type === "checkbox" ? "checked" : "value"] = value;
      for (const name of ["input", "change"]) control.dispatchEvent(new Event(name, { bubbles: true }));
    }
  }, Object.entries(values));
}

/** A small job, as controls and as the command line's arguments. */
export const SMALL = { network: "n6s8", requests: 60, slots: 30, x: 16, orders: ORDERS };
export const SMALL_ARGS = ["n6s8", "--requests", 60, "--slots", 30, "--x", 16, "--ar", 3, "--orders", ORDERS];
export const SMALL_LINK = "#v=1&network=n6s8&x=16&requests=60&slots=30&orders=2";

const spokes = Array.from({ length: 1500 }, (_, n) => `hub,site${(n * 2654435761) % 2 ** 32},${(n * 7919) % 1000}.5`);
/** A network of 1,501 nodes, which is too large for a link even when compressed. */
export const LARGE_STAR = `source,target,km\n${spokes.join("\n")}`;

/** Waits until an element holds these words. */
export const shows = (page, id, words) => page.locator(`#${id}`, { hasText: words }).waitFor({ timeout: 120_000 });

/** The same for an element that may be out of sight. */
export const holds = (page, id, words) => page.locator(`#${id}`, { hasText: words }).waitFor({ state: "attached", timeout: 120_000 });

/** Waits until a figure has been painted, and then until it has stopped changing. */
export async function drawn(page, id) {
  await page.waitForFunction((id) => document.querySelector(`#${id} canvas`)?.height > 150 || document.querySelector(`#${id} canvas`)?.width > 300, id);
  const picture = () => page.locator(`#${id} canvas`).evaluate((canvas) => canvas.toDataURL());
  for (let before, now = await picture(); ; now = await picture()) {
    if (before === now) return now;
    before = now;
    await page.waitForTimeout(350);
  }
}

/** A figure as it is saved: the SVG, and its texts with their places. */
export async function printed(page, id) {
  const svg = String((await saved(page, `#${id} button:text('SVG')`)).bytes);
  const texts = [...svg.matchAll(/<text x="(-?\d+)" y="(-?\d+)"[^>]*>\s*([^<]*?)\s*</g)];
  return { svg, texts: texts.map(([, x, y, text]) => ({ x: x / 10, y: y / 10, text })) };
}

/** The name and the bytes of the file that a click saves. */
export async function saved(page, selector) {
  const button = await reach(page, selector);
  const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
  // A figure's menu would cover what is used next.
  if (await page.locator("figure > .menu[open]").count()) await page.keyboard.press("Escape");
  return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
}

/** Picks a figure's n-th spot from the keyboard, and returns its tip. */
export async function pick(page, figure, n) {
  await page.focus(`#${figure} canvas`);
  await page.keyboard.press("Escape");
  for (let step = 0; step < n; step++) await page.keyboard.press("ArrowRight");
  const tip = await page.textContent("#tip");
  await page.keyboard.press("Enter");
  return tip;
}

/** The point of the window at which a figure's n-th spot lies, as its tip tells. */
export async function spotOf(page, figure, n) {
  await page.focus(`#${figure} canvas`);
  await page.keyboard.press("Escape");
  for (let step = 0; step < n; step++) await page.keyboard.press("ArrowRight");
  const { x, y, width, height } = await page.locator("#tip").boundingBox();
  await page.keyboard.press("Escape");
  return { x: x + width / 2, y: y + height + 16 };
}

/** Opens a figure's table, waits for it to hold these words, and gives the cells of its rows. */
export async function rows(page, figure, words) {
  await reach(page, `#${figure} .scroll`);
  await page.locator(`#${figure} table`, { hasText: words }).waitFor();
  const all = await page.locator(`#${figure} tr:has(td)`).evaluateAll((all) => all.map((row) => [...row.cells].map((cell) => cell.textContent)));
  await page.keyboard.press("Escape");
  return all;
}

export const PHONE = { viewport: { width: 390, height: 720 }, hasTouch: true, isMobile: true };
export const PROJECTOR = { viewport: { width: 1280, height: 720 } };

/** Whether all of an element is in the window, with nothing over its middle. */
export function isInSight(page, selector) {
  return page.locator(selector).evaluate((element) => {
    const { left, top, right, bottom, width, height } = element.getBoundingClientRect();
    const isWithin = width > 0 && height > 0 && left >= 0 && top >= 0 && right <= innerWidth + 0.5 && bottom <= innerHeight + 0.5;
    return isWithin && element.contains(document.elementFromPoint(left + width / 2, top + height / 2));
  });
}
