import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { HOSTILE, HOSTILE_SCENARIO, workshop } from './reports.js';

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .map((folder) => join(folder, 'chromium'))
  .find(existsSync);
if (!executablePath) console.warn('Reports are not tested in a browser, since chromium is not on the PATH.');

const { path, report } = workshop();
const PANEL =
  'year,country,gdp\n2000,A,100\n2001,A,80\n2002,A,90\n2003,A,95\n2000,B,100\n2001,B,103\n2002,B,55\n2003,B,60\n';

/** Each command line, and a figure that its report must hold. */
const REPORTS = [
  ['simulate wachter-2013 --paths 300 --years 20', 'Mean excess return across samples'],
  ['solve hostile.json', "State prices of next year's outcomes"],
  ['price wachter-2013 --paths 500 --claims bonds --maturities 1,2 --strikes 0.8,1', 'Implied-volatility smile'],
  ['validate meyerheim-2025 --paths 2000', 'Every z-score against its band'],
  ['stress meyerheim-2025 --vary sdf.tailAversion=0:10:6', 'Error of lognormal'],
  [
    'stress meyerheim-2025 --only lognormal --vary sdf.tailAversion=0:9:6 --vary economy.disasters.sizes=0.02:0.5:6',
    'Error of lognormal: equity premium',
  ],
  ['estimate panel.csv', 'Episodes on a timeline'],
  ['calibrate meyerheim-2025', 'Fitted tail aversion against risk aversion'],
];

/** Runs in the page. */
function measure() {
  const figures = [...document.querySelectorAll('figure')].map((figure) => {
    const svg = figure.querySelector('svg');
    const frame = svg.getBoundingClientRect();
    const texts = [...svg.querySelectorAll('text')].filter((text) => text.getAttribute('opacity') !== '0');
    const isClipped = (text) => {
      const { left, right, top, bottom } = text.getBoundingClientRect();
      return left < frame.left || right > frame.right || top < frame.top || bottom > frame.bottom;
    };
    const smallest = Math.min(...texts.map((text) => Number.parseFloat(text.getAttribute('font-size'))));
    return {
      title: figure.querySelector('[role=img]').getAttribute('aria-label'),
      marks: svg.querySelectorAll('.role-mark:not(.mark-text) > *').length,
      axisTitles: svg.querySelectorAll('.role-axis-title text').length,
      clipped: texts.filter(isClipped).map((text) => text.textContent),
      letters: (smallest * frame.width) / svg.viewBox.baseVal.width,
      isSound: !/NaN|undefined|Infinity/.test(svg.outerHTML),
    };
  });
  return { figures, overflow: document.documentElement.scrollWidth - window.innerWidth };
}

describe.skipIf(!executablePath)('in Chromium', () => {
  let browser: Browser;
  beforeAll(async () => {
    writeFileSync(path('hostile.json'), JSON.stringify(HOSTILE_SCENARIO));
    writeFileSync(path('panel.csv'), PANEL);
    browser = await chromium.launch({ executablePath, args: ['--disable-background-networking'] });
  });
  afterAll(() => browser?.close());

  const written = new Map();
  async function open(line) {
    const name = `report-${REPORTS.findIndex(([one]) => one === line)}.html`;
    if (!written.has(name)) written.set(name, report(line, name));
    await written.get(name);
    const url = pathToFileURL(path(name)).href;
    const page = await browser.newPage({ offline: true });
    const faults = [];
    page.on('console', (message) => faults.push(message.text()));
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('dialog', (dialog) => faults.push(dialog.message()));
    page.on('request', (request) => request.url() !== url && faults.push(request.url()));
    await page.goto(url);
    return { page, faults };
  }

  async function saved(page, button) {
    const [download] = await Promise.all([page.waitForEvent('download'), button.first().click()]);
    return { name: download.suggestedFilename(), text: readFileSync(await download.path(), 'utf8') };
  }

  test.each(REPORTS)('%s draws every figure whole and legible, on a laptop and a phone', async (line, expected) => {
    const { page, faults } = await open(line);
    for (const width of [1366, 375]) {
      await page.setViewportSize({ width, height: 800 });
      const { figures, overflow } = await page.evaluate(measure);
      expect(overflow).toBeLessThanOrEqual(0);
      expect(figures.map(({ title }) => title)).toContain(expected);
      for (const { title, marks, axisTitles, clipped, letters, isSound } of figures) {
        expect({ clipped, isSound }, title).toEqual({ clipped: [], isSound: true });
        expect(Math.min(marks, axisTitles), title).toBeGreaterThan(0);
        expect(letters, title).toBeGreaterThan(9.5);
      }
    }
    expect(faults).toEqual([]);
    await page.close();
  });

  test('a hostile title and state name stay text, on the page and in all that it saves', async () => {
    const { page, faults } = await open('solve hostile.json');
    expect(await page.textContent('h1')).toBe(HOSTILE);
    expect(await page.locator('img, script').count()).toBe(1);
    const figure = page.locator('figure', { hasText: 'Yield curves' });

    const svg = await saved(page, figure.getByText('Save SVG'));
    expect(svg.name).toBe('yield-curves.svg');
    const words = await page.evaluate((text) => {
      const { documentElement: root } = new DOMParser().parseFromString(text, 'image/svg+xml');
      return root.querySelector('parsererror') ? [] : [...root.querySelectorAll('text')].map((one) => one.textContent);
    }, svg.text);
    expect(words).toEqual(expect.arrayContaining(['constructor', expect.stringMatching(/^=1\+1 <\/script><img/)]));

    const csv = await saved(page, figure.getByText('Save CSV'));
    expect(csv.text).toMatch(/^series,Maturity \(years\),Zero-coupon yield \(% a year\)\n/);
    expect(csv.text).toContain(`\n"'${HOSTILE.replaceAll('"', '""')}",1,`);
    expect((await saved(page, page.getByText('Save LaTeX'))).text).toContain('\\textbackslash{}input\\{a\\} 5\\% \\&');
    expect((await saved(page, page.getByText('Save Markdown'))).text).toContain('\\</script\\>');
    expect((await saved(page, page.getByText('Save scenario'))).text).toContain('type: chain');
    expect(faults).toEqual([]);
  });
});
