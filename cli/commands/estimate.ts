import type { EstimateOptions } from '../../calibrate/estimate.js';
import type { CommandSpec } from '../command.js';
import { FORCE } from '../flags.js';

export const estimateCommand: CommandSpec = {
  name: 'estimate',
  summary: 'disasters and moments from a table of data',
  argument: ['<file>', 'CSV or a workbook, with levels of real consumption or output'],
  flags: [
    { syntax: '--value <column>', help: 'the column or indicator that holds the level' },
    { syntax: '--sheet <name>', help: 'the sheet of a workbook' },
    { syntax: '--country <names>', help: 'keep these, as in USA,GBR; repeats', repeats: true },
    { syntax: '--from <year>', help: 'the first year to use' },
    { syntax: '--to <year>', help: 'the last year to use' },
    { syntax: '--threshold <fall>', help: 'the smallest fall that is a disaster (default: 10%)' },
    { syntax: '--rule <name>', help: 'consecutive (the default) or drawdown' },
    { syntax: '--equity <column>', help: 'net equity returns, for one country' },
    { syntax: '--bill <column>', help: 'net bill returns, for one country' },
    { syntax: '--price-index <column>', help: 'makes the returns real' },
    { syntax: '--percent <columns>', help: 'the returns that hold 5 for 5%' },
    { syntax: '--year-column <column>', help: 'where the years are, if in doubt' },
    { syntax: '--country-column <column>', help: 'where the countries are, if in doubt' },
    { syntax: '--wide', help: 'every column beside the year is a country' },
    { syntax: '--decimal <mark>', help: 'a point or a comma, if in doubt' },
    { syntax: '--missing <signs>', help: 'further signs for no data, as in -999' },
    { syntax: '--seed <text>', help: 'of the bootstrap' },
    { syntax: '--out <file>', help: 'write a scenario with the estimates, as .yaml' },
    FORCE,
  ],
  examples: [
    'simulate wachter-2013 --paths 20 --years 100 --columns consumption --out panel.csv',
    'estimate panel.csv --threshold 15% --out estimated.yaml',
  ],
  async run([file], flags) {
    const { estimate } = await import('../../calibrate/estimate.js');
    const { canonicalSeed } = await import('../../src/scenario/numbers.js');
    const { estimatePage } = await import('../format/estimate-page.js');
    const { listFlag, numberFlag } = await import('../options.js');
    const texts = flags as EstimateOptions;
    const countries = (flags.country ?? []) as readonly string[];
    const output = await estimate(file, {
      ...texts,
      country: countries.length > 0 ? countries.join(',') : undefined,
      from: numberFlag(flags, 'from'),
      to: numberFlag(flags, 'to'),
      threshold: numberFlag(flags, 'threshold'),
      percent: listFlag(flags, 'percent'),
      missing: listFlag(flags, 'missing'),
      seed: texts.seed === undefined ? undefined : canonicalSeed(String(texts.seed)),
    });
    return { output, page: estimatePage(output) };
  },
};
