import { describe, expect, test } from 'vitest';
import { erratum, figure, judge, needsData, rounding } from '#dist/validate/papers/figure.js';
import { printedTable } from '#dist/validate/papers/printed-table.js';

const verdict = (printed, ours, allowance?) => judge(figure('Table 1', 'x', printed, ours, allowance)).verdict;

describe('a verdict', () => {
  test('holds a figure to its last printed digit, a trailing zero included', () => {
    expect([12.7049, 12.6951, 12.7051].map((ours) => verdict('12.70', ours))).toEqual(['matches', 'matches', 'failed']);
    expect(verdict('12.7', 12.7051)).toBe('matches');
    expect(verdict('-0.14', 0.14)).toBe('failed');
  });

  test('is rounding only beyond the digit and within the stated distance', () => {
    const verdicts = [3.521, 3.506, 3.499].map((ours) => verdict('3.52', ours, rounding(0.02, 'why')));
    expect(verdicts).toEqual(['matches', 'rounding', 'failed']);
  });

  test('is an erratum only while we give the correction', () => {
    const verdicts = [4.96, 12.2, 4.97].map((ours) => verdict('12.2', ours, erratum('4.96', 'why')));
    expect(verdicts).toEqual(['erratum', 'failed', 'failed']);
  });

  test('holds a stand-in to its own reference value, where there is one', () => {
    expect(verdict('7.61', undefined, needsData('why'))).toBe('needs-data');
    expect(verdict('7.61', 6.97, needsData('why', '6.97'))).toBe('needs-data');
    expect(verdict('7.61', 7.61, needsData('why', '6.97'))).toBe('failed');
  });

  test('on a statement follows the sign of our number', () => {
    const verdicts = [-1, 0, 1].map((ours) => verdict('negative', ours, { kind: 'sign', sign: -1 }));
    expect(verdicts).toEqual(['matches', 'failed', 'failed']);
  });

  test('fails a missing value, whatever is allowed', () => {
    for (const allowance of [undefined, rounding(1e9, ''), erratum('1', ''), needsData(''), { kind: 'sign', sign: 1 }])
      expect(verdict('0', Number.NaN, allowance)).toBe('failed');
  });
});

test('a printed table with a cell too few is refused, so that no figure shifts to another column', () => {
  expect(printedTable('a b  c\n1    -')).toEqual([{ 'a b': '1' }]);
  expect(() => printedTable('a  b  c\n1  2')).toThrow('3 cells');
});
