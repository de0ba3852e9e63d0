import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { fromJson } from '#dist/simulate/jobs/codec.js';
import { runWork } from '#dist/simulate/jobs/run.js';
import { runShard } from '#dist/simulate/jobs/shard.js';
import { MergeTree } from '#dist/simulate/jobs/tree.js';
import { merge } from '#dist/simulate/merge.js';
import { simulate } from '#dist/simulate/simulate.js';
import { InputError } from '#dist/src/errors.js';
import { job, toy } from './toy-job.mjs';

const folder = mkdtempSync(join(tmpdir(), 'shards-'));
afterAll(() => rmSync(folder, { recursive: true }));

function save(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

async function shardsOf(count, scenario, options) {
  const shards = [];
  for (let index = 1; index <= count; index++) {
    shards.push(await simulate(scenario, { ...options, shard: { index, count } }));
  }
  return shards;
}

test('any number of shards gives the summary of one run, from a few subtrees each', async () => {
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 200 }), fc.integer({ min: 1, max: 12 }), async (chunks, count) => {
      const tree = new MergeTree(job);
      for (let index = 1; index <= count; index++) {
        const { subtrees } = JSON.parse(JSON.stringify(await runShard(toy(chunks), { index, count })));
        expect(subtrees.length).toBeLessThanOrEqual(2 * Math.log2(chunks + 1));
        for (const subtree of fromJson(subtrees)) tree.add(subtree);
      }
      expect(tree.root()).toEqual(await runWork(toy(chunks)));
    }),
    { seed: 1, numRuns: 40 },
  );
});

test.each([
  ['meyerheim-2025', { paths: 100_001, years: 60 }],
  ['dolmas-2015', { paths: 300, years: 10, sample: 'drop-disaster-years' }],
])('7 shards of %s, in any order, merge into the bytes of one run', async (scenario, options) => {
  const shards = await shardsOf(7, scenario, options);
  const files = shards.map((shard, i) => save(`${scenario}-${i}.json`, JSON.stringify(shard, null, 2)));
  expect(JSON.stringify(await merge(files.toReversed()))).toBe(JSON.stringify(await simulate(scenario, options)));
});

describe('merge', () => {
  const options = { paths: 10, years: 3 };
  const one = (more) => simulate('meyerheim-2025', { ...options, shard: '2/5', ...more });
  let shards = [];
  beforeAll(async () => {
    shards = await shardsOf(5, 'meyerheim-2025', options);
  });
  const withSecond = (shard) => shards.with(1, shard);

  async function expectRefusal(sources, message, given = {}) {
    const error = await merge(sources, given).catch((error) => error);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  }

  test('names the shards that are missing or repeated', async () => {
    await expectRefusal(shards.slice(1), /^shard 1 of 5 is missing/);
    await expectRefusal([shards[1]], /^shards 1,3-5 of 5 are missing/);
    await expectRefusal(
      [...shards, save('again.json', JSON.stringify(shards[2]))],
      /again\.json: shard 3\/5 is repeated/,
    );
    await expectRefusal([], /given none/);
  });

  test('names what differs in a shard of another run', async () => {
    await expectRefusal(withSecond(await one({ seed: 9 })), /simulation\.seed is 9 here and 1 there/);
    await expectRefusal(withSecond(await one({ shard: '2/6' })), /one of 6 shards, not of 5/);
    await expectRefusal(withSecond(await one({ out: join(folder, 'part.csv') })), /--out/);
    await expectRefusal(withSecond({ ...shards[1], version: '0.0.1' }), /made by version 0\.0\.1/);
  });

  test('names a file that is damaged, and says how', async () => {
    const text = JSON.stringify(shards[0]);
    const flipped = text.replace(/(?<="\$doubles":"[^"]*?)A/, 'B');
    for (const [content, message] of [
      [flipped, /bad\.json: the shard is damaged/],
      [text.slice(0, 500), /bad\.json: the file is cut short/],
      ['', /bad\.json: the file is empty/],
      ['{"format":1,"error":{"message":"Interrupted."}}', /bad\.json: .* It said: Interrupted/],
      ['[1]', /bad\.json: this is not a shard/],
    ]) {
      await expectRefusal(shards.with(0, save('bad.json', content)), message);
    }
  });

  test('reads a shard that a Windows shell saved', async () => {
    const file = save(
      'utf16.json',
      Buffer.from(`\ufeff${JSON.stringify(shards[1], null, 2).replaceAll('\n', '\r\n')}`, 'utf16le'),
    );
    expect(await merge(withSecond(file))).toEqual(await merge(shards));
  });

  test('needs the plug-ins that the shards had', async () => {
    const plugin = (name) => ({ plugins: [save(`${name}.mjs`, `export default { name: '${name}', create() {} };`)] });
    const made = await shardsOf(1, 'meyerheim-2025', { ...options, ...plugin('mine') });
    await expectRefusal(made, /same --plugin files/, plugin('other'));
    await expectRefusal(withSecond(await one(plugin('mine'))), /plug-ins differ/);
    expect(await merge(made, plugin('mine'))).toEqual(await merge(shards));
  });
});

test.each(['0/3', '4/3', '1/0'])('--shard %s is refused', async (shard) => {
  await expect(simulate('meyerheim-2025', { shard })).rejects.toThrow(/is not a shard/);
});
