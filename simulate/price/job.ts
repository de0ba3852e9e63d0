import { BLOCK } from '../../src/kernel/kernel.js';
import { buildModel } from '../../src/scenario/model.js';
import { pricesOf } from '../fit/fitted.js';
import type { Job } from '../jobs/job.js';
import { mergeComoments } from './comoments.js';
import { type GroupSummary, LegRunner } from './leg.js';
import type { PricePlan } from './plan.js';
import type { Payoff } from './record.js';
import { mergeTails } from './tail.js';

/** A summary for each group, leg by leg. */
export type PriceSummary = GroupSummary[];

/** The price job. With payoffs of the user's own it holds functions, so it can run only in the calling thread. */
export function priceJob(payoffs: Readonly<Record<string, Payoff>>): Job<PricePlan, PriceSummary> {
  return {
    name: 'price',
    module: import.meta.url,
    prepare({ scenario, state, paths, pathsPerChunk, legs, fitted }, plugins) {
      const model = buildModel(scenario, plugins);
      const runners = legs.map((leg) => new LegRunner(model, leg, pricesOf(model, fitted), payoffs));
      return (chunk) => {
        const end = Math.min(paths, (chunk + 1) * pathsPerChunk);
        const summary = runners.flatMap((runner) => {
          const summaries = runner.emptySummaries();
          for (let first = chunk * pathsPerChunk; first < end; first += BLOCK) {
            runner.addBlock(summaries, first, Math.min(BLOCK, end - first), state);
          }
          return summaries;
        });
        return { summary };
      };
    },
    merge: (left, right) =>
      left.map(({ halves, tail }, g) => ({
        halves: halves.map((half, h) => mergeComoments(half, right[g].halves[h])),
        tail: mergeTails(tail, right[g].tail),
      })),
  };
}

export const job = priceJob({});
