import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { build } from 'esbuild';
import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { expectClose } from '../expectations.js';
import { RUNS } from './browser-runs.mjs';

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .map((folder) => join(folder, 'chromium'))
  .find(existsSync);

if (!executablePath) console.warn('The browser tests are skipped: there is no chromium on the PATH.');

describe.skipIf(!executablePath)('a browser bundle', () => {
  let browser: Browser;
  let page: Page;

  beforeAll(async () => {
    const { outputFiles } = await build({
      stdin: {
        contents: "import { RUNS } from './browser-runs.mjs'; globalThis.RUNS = RUNS;",
        resolveDir: 'test/contract',
      },
      bundle: true,
      platform: 'browser',
      format: 'esm',
      write: false,
    });
    browser = await chromium.launch({ executablePath, args: ['--host-resolver-rules=MAP * ~NOTFOUND'] });
    page = await browser.newPage({ offline: true });
    await page.addScriptTag({ content: outputFiles[0].text, type: 'module' });
    await page.waitForFunction(() => globalThis.RUNS);
  });

  afterAll(() => browser?.close());

  test.each(Object.keys(RUNS.same))('gives the numbers of Node: %s', async (name) => {
    const { results: inNode } = await RUNS.same[name]();
    const { results: inBrowser } = await page.evaluate((key) => globalThis.RUNS.same[key](), name);
    expect(Object.keys(inBrowser)).toEqual(Object.keys(inNode));
    // Math.exp and its kin may round differently in another build of V8. Other draws would differ in the third digit.
    for (const [key, { value }] of Object.entries(inNode)) expectClose(inBrowser[key].value, value, 1e-6, key, 0.01);
  });

  test.each(Object.keys(RUNS.refused))('says that it cannot %s', async (name) => {
    const error = await page.evaluate((key) => globalThis.RUNS.refused[key]().catch(String), name);
    expect(error).toMatch(/^InputError: .*browser/);
  });
});
