// Opens every page of the built site in headless Chromium, offline and from files, as a reader would.
// Usage: node site.mjs PATH_TO_SITE
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { launchChromium, watchForFaults } from "./browser.mjs";

assert(process.argv[2], "usage: node site.mjs PATH_TO_SITE");
const root = `${pathToFileURL(resolve(process.argv[2])).href}/`;
const browser = await launchChromium();
const page = await browser.newPage({ offline: true, viewport: { width: 1280, height: 900 } });
const faults = watchForFaults(page, (url) => url.startsWith(root));

// The loop also visits what it adds to the set.
const pages = new Set([`${root}index.html`]);
let formulas = 0;
for (const url of pages) {
  await page.goto(url);
  const links = await page.locator("a[href]").evaluateAll((all: HTMLAnchorElement[]) => all.map((link) => link.href));
  for (const link of links.filter((href) => !href.startsWith("https:"))) {
    const [target = "", anchor] = link.split("#");
    assert(target.startsWith(root) && existsSync(fileURLToPath(target)), `${url} links to ${link}`);
    assert(!anchor || readFileSync(fileURLToPath(target), "utf8").includes(`id="${anchor}"`), `${url} links to ${link}`);
    if (target.endsWith(".html")) pages.add(target);
  }
  const widths = await page.locator("article img").evaluateAll((all: HTMLImageElement[]) => all.map((image) => image.naturalWidth));
  assert(!widths.includes(0), `${url} lacks a picture`);
  assert(!url.includes("/tutorials/") || widths.length > 0, `${url} shows no figure`);
  assert(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${url} is wider than the window`);
  for (const formula of await page.locator("math").allTextContents()) {
    assert(!formula.includes("\\"), `${url} has the unknown command in ${formula}`);
    formulas++;
  }
  assert.deepEqual(faults, [], url);
}
assert(pages.size > 30 && formulas > 0, `only ${pages.size} pages and ${formulas} formulas were found`);

await page.goto(`${root}search.html?q=susceptibility`);
await page.locator("ul.search a[href*='reference/outputs.html']").first().waitFor();
assert.deepEqual(faults, [], "search");
await browser.close();
console.log(`ok: ${pages.size} pages`);
