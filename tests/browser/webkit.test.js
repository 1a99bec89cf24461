// The main job in WebKit, the engine of every iPhone's browser, through plain WebDriver.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { createServer } from "node:net";
import path from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";

import { cli, root, serve } from "./harness.js";

async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

async function eventually(what, attempt, describe = () => "") {
  for (let tries = 0; tries < 600; tries++) {
    const result = await attempt();
    if (result) return result;
    await sleep(100);
  }
  assert.fail(`${what} never came. ${await describe()}`);
}

/** Gives `body` ways to send commands to a browser on a virtual screen, and to run a function in its page. */
async function withWebKit(body) {
  const port = await freePort();
  const program = process.env.WEBKIT_DRIVER ?? "WebKitWebDriver";
  const driver = spawn(process.env.XVFB_RUN ?? "xvfb-run", ["--auto-servernum", program, `--port=${port}`], { detached: true, stdio: "ignore" });
  const send = async (command, content, method = "POST") => {
    const response = await fetch(`http://127.0.0.1:${port}${command}`, { method, body: JSON.stringify(content) });
    const { value } = await response.json();
    assert(response.ok, `${command}: ${value?.message}`);
    return value;
  };
  try {
    await eventually("The driver", () => send("/status", undefined, "GET").catch(() => false));
    const { sessionId } = await send("/session", { capabilities: {} });
    const sendToSession = (command, content = {}) => send(`/session/${sessionId}/${command}`, content);
    await body(sendToSession, (script, ...args) => sendToSession("execute/sync", { script: `return (${script})(...arguments)`, args }));
  } finally {
    process.kill(-driver.pid);
  }
}

test("WebKit makes the same plans, opens a file, draws, simulates and teaches", { skip: process.platform !== "linux" }, async () => {
  const site = await serve();
  await withWebKit(async (send, run) => {
    const text = (id) => run((id) => document.getElementById(id)?.textContent ?? "", id);
    const drawsFrames = () => run(() => new Promise((resolve) => (requestAnimationFrame(() => resolve(true)), setTimeout(resolve, 2000, false))));
    const describe = async (id) => JSON.stringify({ shown: await text(id), alert: await text("alert"), notice: await text("notice"), drawsFrames: await drawsFrames() });
    const shows = (id, words) => eventually(`${words} in ${id}`, async () => words.test(await text(id)), () => describe(id));
    const find = async (value) => Object.values(await send("element", { using: "css selector", value }))[0];
    const click = (id) => run((id) => document.getElementById(id).click(), id);
    const agrees = async (...args) => {
      await eventually("The plan", () => run(() => document.querySelector("main").getAttribute("aria-busy") === "false"));
      const { summary } = JSON.parse(cli("plan", "nsfnet", ...args, "--orders", 2, "--json"));
      assert.deepEqual([await text("fibres-counter"), await text("alert")], [String(summary.fibres), ""]);
    };
    await send("url", { url: `${site.url}#v=1&orders=2` });
    await agrees("--ar", 3);
    await eventually("The map", () => run(() => document.querySelector("#map canvas").width > 300));
    const demands = path.join(root, "benchmarks/nsfnet-x20.csv");
    await send(`element/${await find("#open")}/value`, { text: demands });
    await shows("demands-file", /nsfnet-x20/);
    await agrees("--demands", demands);
    for (const id of ["draw-new", "add-node", "add-node", "add-link"]) await click(id);
    await shows("map-title", /2 nodes, 1 link/);
    await shows("status", /^Planned/);
    await send("url", { url: `${site.url}#v=1&view=traffic&orders=1&live-fibres=2&live-load=400&live-requests=500` });
    await eventually("The link", () => run(() => document.getElementById("live-load").value === "400"));
    await click("live-start");
    await shows("live-status", /^Finished 10 of 10/);
    await click("to-lesson");
    await shows("leak-words", /leaked in/);
  }).finally(site.close);
});

test("in WebKit, a page that is left while it stores runs does not lock storage for the next", { skip: process.platform !== "linux" }, async () => {
  const site = await serve();
  const build = site.url + readdirSync(path.join(root, "dist")).find((name) => name.startsWith("app-"));
  const readAndKeepWriting = async (build) => {
    const { allMetadata, write } = await import(`${build}/stored-runs.js`);
    const isRead = await Promise.race([allMetadata().then(() => true), new Promise((resolve) => setTimeout(resolve, 20_000, false))]);
    setInterval(write, 2, { key: "runs" }, [[0, {}]]);
    return isRead;
  };
  await withWebKit(async (send, run) => {
    for (let visit = 0; visit < 15; visit++) {
      await send("url", { url: `${build}/theme.css?${visit}` });
      assert(await run(readAndKeepWriting, build), `Storage was locked at visit ${visit}.`);
    }
  }).finally(site.close);
});
