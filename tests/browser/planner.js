// Drives the planning page, and holds its figures against the command line's.

import assert from "node:assert/strict";

import { cli, settled } from "./harness.js";

export const MODES = ["counter", "co"];

/** The command line's options for the traffic that the page opens on. */
export const TRAFFIC = ["--x", 20, "--ar", 3];

/** Few, to keep the tests quick. */
export const ORDERS = 3;

/** Opens the page, and waits for its plan of so many orders. */
export async function visit(page, url, orders = ORDERS) {
  await page.goto(url);
  await firstPlan(page);
  await page.click("#more summary");
  await page.fill("#orders", String(orders));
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
