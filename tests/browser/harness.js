// What the browser tests and the browser benchmark share: a static host, Chromium and the command line.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import path from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";

/** The project's folder. */
export const root = path.resolve(fileURLToPath(import.meta.url), "../../..");

// Not the host's root, so that a URL which starts with "/" fails.
const BASE = "/some/where/";

const MIME_TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** Serves a folder as a plain static host would. */
export async function serve(dir = path.join(root, "dist"), { hasIndex = true } = {}) {
  let stalls = false;
  const server = createServer(async (request, response) => {
    if (stalls) return response.writeHead(200, { "Content-Type": MIME_TYPES[".html"] }).flushHeaders();
    const { pathname } = new URL(request.url, "http://localhost");
    const file = path.join(dir, pathname.slice(BASE.length) || (hasIndex ? "index.html" : ""));
    const body = pathname.startsWith(BASE) && (await readFile(file).catch(() => null));
    if (body) {
      const type = MIME_TYPES[path.extname(file)] ?? "application/octet-stream";
      response.writeHead(200, { "Content-Type": type }).end(body);
    } else {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}${BASE}`,
    /** From now on it sends headers, and then nothing. */
    stall: () => (stalls = true),
    close: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
}

/** Starts $CHROMIUM, or else the `chromium` on the PATH. */
export function launch() {
  const onPath = process.env.PATH.split(path.delimiter).map((dir) => path.join(dir, "chromium"));
  const executablePath = process.env.CHROMIUM || onPath.find(existsSync);
  assert(executablePath, "No Chromium was found. Set CHROMIUM, or run `cargo xtask test`.");
  return chromium.launch({
    executablePath,
    args: [
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--disable-quic",
    ],
  });
}

/** Returns a function that gives the file's one site and browser, started on first use. */
function sharedByFile() {
  let site, browser;
  after(() => Promise.allSettled([site, browser].map(async (part) => (await part)?.close())));
  return () => Promise.all([(site ??= serve()), (browser ??= launch())]);
}

// Set by the first test, since a hook makes any importer, even the benchmark, print a test report.
let shared;

/**
 * A test with a blank page in a fresh context.
 * It fails on any page error, console error or request to another origin.
 */
export function pageTest(name, body, contextOptions = {}) {
  shared ??= sharedByFile();
  test(name, async () => {
    const [{ url }, browser] = await shared();
    const viewport = { width: 1440, height: 900 };
    const context = await browser.newContext({ viewport, ...contextOptions });
    const faults = watch(context, new URL(url).origin);
    try {
      await body({ page: await context.newPage(), url, context });
    } catch (error) {
      // A fault on the page is the likelier cause of, say, a timeout.
      throw faults.length ? new Error(faults.join("\n"), { cause: error }) : error;
    } finally {
      await context.close();
    }
    assert.deepEqual(faults, []);
  });
}

/** A list that grows with all that goes wrong in a context. */
function watch(context, origin) {
  const faults = [];
  context.on("weberror", (event) => faults.push(`page error: ${event.error().stack}`));
  context.on("console", (message) => {
    if (message.type() === "error") {
      faults.push(`console error: ${message.text()} (${message.location().url})`);
    }
  });
  context.on("request", (request) => {
    const target = new URL(request.url());
    if (target.protocol !== "data:" && target.origin !== origin) {
      faults.push(`request to another origin: ${target}`);
    }
  });
  return faults;
}

/** Waits until the page's figures are final. */
export async function settled(page) {
  await page.waitForSelector('main[aria-busy="false"]', { state: "attached", timeout: 120_000 });
}

/** Runs the command line in the project's folder, and returns its standard output. */
export function cli(...args) {
  const binary = process.env.CONTRAFLOW || path.join(root, "target/debug/contraflow");
  const options = { cwd: root, encoding: "utf8", maxBuffer: Infinity };
  return execFileSync(binary, args.map(String), options);
}

/** Opens files, given as `{name: text or Buffer}`, all at once. */
export function upload(page, files) {
  const payloads = Object.entries(files).map(([name, content]) => ({
    name,
    mimeType: "application/octet-stream",
    buffer: Buffer.from(content),
  }));
  return page.setInputFiles("#open", payloads);
}
