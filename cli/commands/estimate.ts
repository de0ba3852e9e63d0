import type { EstimateOptions } from '../../calibrate/estimate.js';
import type { CommandSpec } from '../command.js';
import { FORCE, REPORT } from '../flags.js';

const DECIMAL_MARKS = new Map([
  ['point', '.'],
  ['comma', ','],
]);

export const estimateCommand: CommandSpec = {
  name: 'estimate',
  summary: 'disasters and moments from a data file',
  argument: ['<file>', 'real consumption or output by year: CSV, TSV, xlsx or xls, long or wide'],
  flags: [
    { syntax: '--value <column>', help: 'the column or indicator of levels, if there are several' },
    { syntax: '--sheet <name>', help: "a workbook's sheet, if several hold data" },
    { syntax: '--country <names>', help: 'names or codes, as in USA,Japan; repeats (default: all)', repeats: true },
    { syntax: '--from <year>', help: 'the first year to use' },
    { syntax: '--to <year>', help: 'the last year to use' },
    { syntax: '--threshold <fall>', help: 'the smallest fall that is a disaster (default: 0.10)' },
    { syntax: '--rule <name>', help: 'consecutive (the default) or drawdown' },
    { syntax: '--equity <column>', help: "one country's equity returns, where 0.05 is 5%" },
    { syntax: '--bill <column>', help: "one country's bill returns" },
    { syntax: '--price-index <column>', help: 'the prices that make those returns real' },
    { syntax: '--percent <column>', help: 'these returns are in per cent; repeats', repeats: true },
    { syntax: '--year-column <column>', help: 'the column of years or dates, if it is not found' },
    { syntax: '--country-column <column>', help: 'the column of countries, if it is not found' },
    { syntax: '--wide', help: 'every column beside the year is a country' },
    { syntax: '--decimal <mark>', help: 'point or comma, if the numbers leave a doubt' },
    { syntax: '--missing <text>', help: 'another sign for no data, as in -999; repeats', repeats: true },
    { syntax: '--seed <text>', help: 'of the bootstrap (default: 1)' },
    { syntax: '--out <file>', help: 'write a scenario with the estimates, as .yaml' },
    REPORT,
    FORCE,
  ],
  examples: [
    'simulate meyerheim-2025 --paths 200 --columns consumption --out panel.csv',
    'estimate panel.csv --out estimated.yaml',
  ],
  async run([file], flags) {
    const { estimate } = await import('../../calibrate/estimate.js');
    const { estimatePage } = await import('../format/estimate-page.js');
    const { numberFlag, textFlag } = await import('../options.js');
    const decimal = textFlag(flags, 'decimal');
    // The other flags are texts, lists of texts and switches, under the names of their options.
    const output = await estimate(file, {
      ...flags,
      from: numberFlag(flags, 'from'),
      to: numberFlag(flags, 'to'),
      threshold: numberFlag(flags, 'threshold'),
      decimal: (DECIMAL_MARKS.get(decimal ?? '') ?? decimal) as EstimateOptions['decimal'],
    });
    return { output, page: estimatePage(output) };
  },
};
