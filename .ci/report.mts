// Opens the reports of runs and traces in headless Chromium, as a reader would.
// Usage: node report.mjs PATH_TO_HYPERC
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { DuckDBInstance } from "@duckdb/node-api";
import type { Page } from "playwright-core";
import { launchChromium, watchForFaults } from "./browser.mjs";

assert(process.argv[2], "usage: node report.mjs PATH_TO_HYPERC");
const program = resolve(process.argv[2]);

const browser = await launchChromium();
const scratch = mkdtempSync(join(tmpdir(), "hyperc-report-"));

/** Checks that each row of figures reaches from one margin of the page to the other. */
async function rowsAreFull(page: Page, name: string): Promise<void> {
  const shares = await page.locator(".figures").evaluateAll((grids) =>
    grids.flatMap((grid) => {
      const boxes = Array.from(grid.children, (child) => child.getBoundingClientRect());
      const width = (top: number) => boxes.filter((box) => box.top === top).reduce((sum, box) => sum + box.width, 0);
      return boxes.map((box) => width(box.top) / grid.clientWidth);
    }),
  );
  assert(shares.length > 0 && Math.min(...shares) > 0.9, `${name}: the rows are filled to ${shares}`);
}

/** Runs a command into a folder, and inspects a copy of its report that has no files beside it. */
async function check(name: string, command: string, inspect: (page: Page, dir: string) => Promise<void>): Promise<void> {
  execFileSync(program, [...command.split(" "), "--log-level", "warn", "-o", name], { cwd: scratch, stdio: ["ignore", "ignore", "inherit"] });
  const dir = join(scratch, name);
  const copy = `${dir}.html`;
  copyFileSync(join(dir, "report.html"), copy);
  const url = pathToFileURL(copy).href;

  const page = await browser.newPage({ offline: true });
  const faults = watchForFaults(page, (requested) => requested === url);
  await page.goto(url);
  assert.deepEqual(faults, [], name);

  const widths = await page.locator("figure img").evaluateAll((images: HTMLImageElement[]) => images.map((image) => image.naturalWidth));
  assert(widths.length > 0 && !widths.includes(0), `${name}: the figures are ${widths} pixels wide`);
  for (const link of await page.locator("figcaption a").all()) {
    const href = await link.getAttribute("href");
    assert(href && existsSync(join(dir, href)), `${name}: ${href} is missing`);
  }
  await rowsAreFull(page, name);
  await inspect(page, dir);
  assert.deepEqual(faults, [], name);
  await page.close();
  console.log(`ok  report of ${name}`);
}

/** Runs the page's own lines for DuckDB, and compares the rows with those of its summary. */
async function loadTables(page: Page, dir: string): Promise<void> {
  const database = await DuckDBInstance.create();
  const connection = await database.connect();
  await connection.run(`SET file_search_path = '${dir.replaceAll("'", "''")}'`);
  await connection.run(await page.locator('pre[data-tool="DuckDB"]').innerText());
  const rows = (await connection.runAndReadAll("FROM summary")).getRows();
  assert.equal(await page.locator("#summary tr:has(td)").count(), rows.length);
  connection.closeSync();
  database.closeSync();
}

interface View {
  picture: string;
  cursor: string | null;
  direction: string;
  largest: number;
}

async function view(page: Page): Promise<View> {
  return {
    picture: await page.locator("#map").evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL()),
    cursor: await page.locator("#cursor").getAttribute("style"),
    direction: await page.locator("#direction").innerText(),
    largest: Number(await page.locator("#largest").innerText()),
  };
}

/** Moves the slider to a share of its way. */
async function slide(page: Page, share: number): Promise<View> {
  const slider = page.locator("#slider");
  await slider.fill(String(Math.round(share * Number(await slider.getAttribute("max")))));
  return view(page);
}

async function replay(page: Page): Promise<void> {
  const opening = await view(page);
  await page.locator("#slider").press("ArrowRight");
  assert((await view(page)).largest > opening.largest + 0.2, "the replay does not open just before the largest gap");
  const start = await slide(page, 0);
  const down = await slide(page, 0.3);
  const up = await slide(page, 0.8);
  assert.deepEqual([down.direction, up.direction], ["down", "up"]);
  assert.equal(new Set([start.picture, down.picture, up.picture]).size, 3, "the map does not follow the slider");
  assert(down.cursor !== start.cursor && down.largest > start.largest, "the loop's cursor does not follow the slider");
  assert((await slide(page, 0.3)).picture === down.picture, "going back gives another map");

  const slider = page.locator("#slider");
  await slider.press("Home");
  assert((await view(page)).picture === start.picture, "the Home key does not lead back to the start");
  await page.locator("#play").click();
  await page.waitForFunction(() => document.querySelector<HTMLInputElement>("#slider")?.value !== "0");
  await page.locator("#play").click();
  assert.equal(await page.locator("#play").innerText(), "Play");
}

const names = ["<script>", "=1+1", "</script><b id=injected>"];

/** Returns the words of a figure, as the browser parses them. */
function words(page: Page, figure: string): Promise<(string | null)[]> {
  return page.locator(`#figure-${figure} img`).evaluate((image: HTMLImageElement) => {
    const bytes = Uint8Array.from(atob(image.src.slice(image.src.indexOf(",") + 1)), (letter) => letter.charCodeAt(0));
    const svg = new DOMParser().parseFromString(new TextDecoder().decode(bytes), "image/svg+xml");
    return Array.from(svg.querySelectorAll("text"), (text) => text.textContent);
  });
}

async function staysText(page: Page, figure: string, scripts: number): Promise<void> {
  const shown = await words(page, figure);
  assert.deepEqual(names.filter((name) => !shown.includes(name)), [], `names missing from ${figure}`);
  assert.equal(await page.locator("script").count(), scripts);
  assert.equal(await page.locator("#injected").count(), 0);
}

try {
  await check("scan", "run --n 200 --q-rew 0,1e-3,1 --a 0.1,1,2 --observe all --realizations 5 --workers 1", async (page, dir) => {
    assert.equal(await page.locator("figure").first().getAttribute("id"), "figure-gap-map");
    assert.match(await page.locator("#answers").innerText(), /rises through 0\.5 .*95% interval/);
    await loadTables(page, dir);
  });
  await check("planar", "trace --network planar --n 10000 --a 2", replay);
  await check("world", "trace --network world --t-s 5 --format arrow", replay);

  // Three pairs, far apart, so that each of the names is a supplier for a while.
  const edges = names.map((name, i) => `${name},buyer${i},1\nbuyer${i},buyer${(i + 1) % names.length},50\n`);
  const nodes = names.map((name, i) => `${name},${i / 10},${i},0\nbuyer${i},1,${i},1\n`);
  writeFileSync(join(scratch, "edges.csv"), `source,target,length\n${edges.join("")}`);
  writeFileSync(join(scratch, "nodes.csv"), `id,b,x,y\n${nodes.join("")}`);
  await check("named-trace", "trace --edges edges.csv --nodes nodes.csv --format csv", async (page) => {
    await staysText(page, "histories", 2);
    assert.deepEqual(await page.locator("#leaders li").allInnerTexts(), names);
    assert((await page.locator("#summary td").allInnerTexts()).includes("<script>"));
    await slide(page, 0.5);
    await page.locator("#map").hover();
    assert.match(await page.locator("#pointed").innerText(), / buys from <script>\.$/);
  });
  await check("named-run", "run --edges edges.csv --realizations 60 --workers 1 --format csv", async (page, dir) => {
    await staysText(page, "wins", 0);
    await loadTables(page, dir);
  });
  const subsidies = names.map((name) => `${name},shift_b,${name},,-2\n`);
  writeFileSync(join(scratch, "scenarios.csv"), `scenario,change,node,other,value\n${subsidies.join("")}`);
  await check("named-scenarios", "run --edges edges.csv --nodes nodes.csv --scenarios scenarios.csv --observe nodes --realizations 1", async (page, dir) => {
    await staysText(page, "effects", 0);
    await staysText(page, "nodes-max-size", 0);
    await loadTables(page, dir);
  });
  await check("world-shock", "run world-shock --workers 1", async (page) => {
    assert.equal(await page.locator("figure").first().getAttribute("id"), "figure-effects");
    assert.match(await page.locator("#answers").innerText(), /stay displaced reaches 0\.543, alike for “tariff on Germany” with a = 1/);
  });
} finally {
  await browser.close();
  rmSync(scratch, { recursive: true, force: true });
}
