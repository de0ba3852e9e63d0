import { list, solve } from 'disaster-mc';
import { expect, test } from 'vitest';
import { formatEstimate, formatShare } from '#dist/cli/format/digits.js';
import { labelOf } from '#dist/cli/format/labels.js';
import { listPage } from '#dist/cli/format/list-page.js';
import { simulatePage } from '#dist/cli/format/simulate-page.js';
import { layOut } from '#dist/cli/terminal/layout.js';

const OUTPUT = {
  ...solve('wachter-2013', { sample: 'no-disaster', results: [] }),
  results: {
    'excessReturn.mean': {
      value: 0.070912,
      se: 0.00011,
      closedForm: 0.070843,
      z: 0.627,
      quantiles: { 0.05: 0.048, 0.5: 0.069, 0.95: 0.1 },
      observed: 0.0748,
      percentile: 0.647,
    },
    'sdf.sd': { value: 1.25, se: null, reason: 'its variance is infinite' },
    'priceDividend.mean': { value: null, reason: 'the price is infinite' },
  },
};

test.each([
  ['excessReturn.mean', 0.070912, 0.00011, '7.09% ± 0.01'],
  ['excessReturn.mean', 0.070912, 0.00096, '7.1% ± 0.1'],
  ['excessReturn.skewness', 0.9234, 0.013, '0.92 ± 0.01'],
  ['excessReturn.slope(4)', -0.5891, 0.003, '-0.589 ± 0.003'],
  ['priceDividend.mean', 1234.56, 23, '1235 ± 23'],
  ['billReturn.autocorrelation', -0.0001, 0.002, '0.000 ± 0.002'],
  ['billReturn.mean', 0.013, 0, '1.30%'],
  ['bondPrice(50)', 3.2e12, 4e10, '3.20e+12 ± 4.00e+10'],
])('%s of %f with a standard error of %f has the digits that it supports', (name, value, se, text) => {
  expect(formatEstimate(name, value, se)).toBe(text);
});

test('a percentile is never rounded to none or all of the samples', () => {
  expect([0, 0.0001, 0.9999, 1].map(formatShare)).toEqual(['0.0%', '<0.1%', '>99.9%', '100.0%']);
});

test('names become words', () => {
  expect(labelOf('bondYield(0.25).sd')).toBe('bond yield, 0.25 years, s.d.');
});

test('a row holds the estimate, the closed form, z, the range and the data; what is null has its reason', () => {
  const text = layOut(simulatePage(OUTPUT), Number.POSITIVE_INFINITY);
  expect(text).toContain('(Wachter 2013) · 100,000 samples of 60 years with no disaster');
  expect(text).toMatch(/excess return, mean +7.09% ± 0.01 +7.08% +0.6 +4.80% to 10.00% +7.48% +64.7%/);
  expect(text).toMatch(/1.250 \[1\]\n.* none \[2\]\n\n\[1\] its variance is infinite\n\[2\] the price is infinite/);
});

test.each([20, 40, 60, 80])('in %i columns no line is too long and no number is lost', (width) => {
  const text = layOut(simulatePage(OUTPUT), width);
  for (const line of `${text}\n${layOut(listPage(list()), width)}`.split('\n')) {
    expect(line.length).toBeLessThanOrEqual(width);
  }
  for (const number of ['7.09%', '7.08%', '0.6', '10.00%', '7.48%', '64.7%']) expect(text).toContain(number);
});
