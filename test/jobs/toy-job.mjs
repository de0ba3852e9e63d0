import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { threadId } from 'node:worker_threads';
import { InputError, MachineError, NoSolution } from '#dist/src/errors.js';

/**
 * A job whose merge is neither associative nor commutative, so any change of order or grouping changes the summary.
 * Its input may make chunks slow (`sleep`, `spin`), fail (`fail`), kill their thread (`exit`, `exitOnce`), or `log`.
 */
export const job = {
  name: 'toy',
  module: import.meta.url,
  prepare: (input, plugins) => async (chunk) => {
    if (input.log) appendFileSync(input.log, `${chunk}\n`);
    if (input.sleep) await sleep(input.sleep);
    while (input.spin);
    if (input.exit === chunk) process.exit(7);
    if (input.exitOnce && !existsSync(input.exitOnce)) {
      writeFileSync(input.exitOnce, '');
      process.exit(7);
    }
    const fault = input.fail?.[chunk];
    if (fault) {
      await sleep(fault.after ?? 0);
      throw new { InputError, MachineError, NoSolution, TypeError }[fault.name](`chunk ${chunk}`, 'sdf.eis');
    }
    const summary = {
      count: 1,
      mixed: Float64Array.of(Math.sin(chunk + 1)),
      odd: [Number.NaN, -0, Number.NEGATIVE_INFINITY],
      plugins: plugins.map(({ name }) => name),
    };
    return { summary, piece: { chunk, threadId, cells: Float64Array.of(chunk) } };
  },
  merge: (left, right) => ({
    ...left,
    count: left.count + right.count,
    mixed: Float64Array.of(Math.sin(3 * left.mixed[0] + 7 * right.mixed[0] + 1)),
  }),
};

export const toy = (chunks, input = {}, seconds = 0) => ({ job, input, chunks, seconds });
