import type { PriceOptions } from '../../simulate/price/price.js';
import type { CommandSpec } from '../command.js';
import { AT, FORCE, MATURITIES, QUEUE, REPORT, SCENARIO, SCENARIO_FLAGS, WORKERS } from '../flags.js';

export const priceCommand: CommandSpec = {
  name: 'price',
  summary: 'Monte Carlo prices of bonds, strips, equity and options',
  argument: SCENARIO,
  flags: [
    AT,
    MATURITIES,
    { syntax: '--strikes <shares>', help: "of puts and calls, as shares of today's price: 0.8,0.9,1" },
    { syntax: '--claims <names>', help: 'any of bonds,strips,equity (default: all)' },
    { syntax: '--horizon <years>', help: 'of the dividends that are simulated for equity (default: 120)' },
    { syntax: '--variance-reduction <mode>', help: 'auto (the default) or none' },
    ...SCENARIO_FLAGS,
    REPORT,
    FORCE,
    WORKERS,
    QUEUE,
  ],
  examples: ['price wachter-2013 --paths 5000 --claims bonds,strips --maturities 1,5 --strikes 0.8,1'],
  async run([source], flags, watch) {
    const { price } = await import('../../simulate/price/price.js');
    const { pricePage } = await import('../format/price-page.js');
    const { listFlag, numberFlag, numbersFlag, runOptions, scenarioOptions, stateFlag } = await import('../options.js');
    const output = await price(source, {
      ...scenarioOptions(flags),
      ...runOptions(flags, watch),
      at: stateFlag(flags),
      maturities: numbersFlag(flags, 'maturities'),
      strikes: numbersFlag(flags, 'strikes'),
      claims: listFlag(flags, 'claims') as PriceOptions['claims'],
      horizon: numberFlag(flags, 'horizon'),
      varianceReduction: flags.varianceReduction as PriceOptions['varianceReduction'],
    });
    return { output, page: pricePage(output) };
  },
};
