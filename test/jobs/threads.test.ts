import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { lastValueFrom, map, take, toArray } from 'rxjs';
import { afterAll, expect, test } from 'vitest';
import { fromJson, toJson } from '#dist/simulate/jobs/codec.js';
import { runWork } from '#dist/simulate/jobs/run.js';
import { streamWork } from '#dist/simulate/jobs/stream.js';
import { MergeTree } from '#dist/simulate/jobs/tree.js';
import { InputError, MachineError, NoSolution } from '#dist/src/errors.js';
import { job, toy } from './toy-job.mjs';

const folder = mkdtempSync(join(tmpdir(), 'threads-'));
afterAll(() => rmSync(folder, { recursive: true }));

const linesOf = (path) => readFileSync(path, 'utf8').trim().split('\n');

/** Runs a script that must end by itself, which it cannot while a thread lives. */
function node(flags, body) {
  const imports = ['../../dist/simulate/jobs/run.js', './toy-job.mjs'].map((path) => new URL(path, import.meta.url));
  const script = `Promise.all(${JSON.stringify(imports)}.map((url) => import(url)))
    .then(async ([{ runWork }, { toy }]) => { ${body} })`;
  return execFileSync(process.execPath, [...flags, '-e', script], { encoding: 'utf8', timeout: 60_000 }).trim();
}

test('the summary is the same to the bit on 1, 2 and 3 workers, and pieces come in order', async () => {
  const summaries = [];
  for (const workers of [1, 2, 3]) {
    const pieces = [];
    summaries.push(await runWork(toy(37), { workers, consume: async (piece) => void pieces.push(piece) }));
    expect(pieces.map(({ cells }) => cells[0])).toEqual([...Array(37).keys()]);
    expect(new Set(pieces.map(({ threadId }) => threadId)).size).toBe(workers);
  }
  expect(summaries[0].count).toBe(37);
  expect(summaries[1]).toEqual(summaries[0]);
  expect(summaries[2]).toEqual(summaries[0]);
});

test('summaries merge in a binary tree, of which few are held at once', () => {
  const tree = new MergeTree({ merge: (left, right) => `(${left} ${right})` });
  for (let first = 0; first < 7; first++) tree.add({ first, size: 1, summary: first });
  expect(tree.subtrees).toHaveLength(3);
  expect(tree.root()).toBe('(((0 1) (2 3)) ((4 5) 6))');
});

test('every double of a summary survives JSON', () => {
  fc.assert(
    fc.property(fc.float64Array(), fc.array(fc.double()), (column, numbers) => {
      const summary = { column: column.subarray(1), nested: [{ numbers, none: null, text: 'NaN' }] };
      expect(fromJson(JSON.parse(JSON.stringify(toJson(summary))))).toEqual(summary);
    }),
    { seed: 1 },
  );
});

test('workers wait for a slow sink', async () => {
  const log = join(folder, 'slow');
  const stop = new Error('enough');
  const consume = () => sleep(400).then(() => Promise.reject(stop));
  await expect(runWork(toy(1000, { log }), { workers: 2, consume })).rejects.toBe(stop);
  expect(linesOf(log).length).toBeLessThanOrEqual(6);
});

test('progress rises to 1', async () => {
  const shares = [];
  await runWork(toy(4), { onProgress: (share) => shares.push(share) });
  expect(shares).toEqual([0.25, 0.5, 0.75, 1]);
});

test.each(Object.entries({ InputError, NoSolution, MachineError }))(
  "the earliest chunk's %s keeps its class",
  async (name, type) => {
    const fail = { 2: { name, after: 100 }, 3: { name: 'TypeError' } };
    const error = await runWork(toy(9, { fail }), { workers: 2 }).catch((error) => error);
    expect(error).toBeInstanceOf(type);
    expect(error.message).toBe('chunk 2');
    expect(error.field).toBe(type === InputError ? 'sdf.eis' : undefined);
  },
);

test('a thread that dies is a failure of the machine, and leaves no other running', () => {
  const body = 'await runWork(toy(9, { exit: 4 }), { workers: 2 }).catch((e) => console.log(e.name, e.message))';
  expect(node([], body)).toMatch(/^MachineError a worker thread exited with code 7/);
});

test('an interrupt stops a chunk that would never end, even on one worker', () => {
  const body = `const signal = AbortSignal.timeout(200);
    await runWork(toy(1, { spin: true }, 100), { workers: 1, signal }).catch((e) => console.log(e === signal.reason))`;
  expect(node([], body)).toBe('true');
});

test('an interrupt is heard without threads, and while the sink is stuck', async () => {
  const signal = AbortSignal.timeout(50);
  await expect(runWork(toy(1e9), { signal })).rejects.toMatchObject({ name: 'TimeoutError' });
  const stuck = { signal: AbortSignal.timeout(50), consume: () => new Promise(() => {}) };
  await expect(runWork(toy(2), stuck)).rejects.toMatchObject({ name: 'TimeoutError' });
});

test('threads start under the flags of a one-line script', () => {
  const body = 'console.log((await runWork(toy(5), { workers: 2 })).count)';
  expect(node(['--input-type=module', '--max-old-space-size=300'], body)).toBe('5');
});

test('a stream gives chunks in order, and unsubscribing stops its workers', async () => {
  const log = join(folder, 'stream');
  const indices = streamWork(toy(1e6, { log, sleep: 5 }), { workers: 2 }).pipe(map(({ index }) => index));
  expect(await lastValueFrom(indices.pipe(take(5), toArray()))).toEqual([0, 1, 2, 3, 4]);
  await sleep(200);
  expect(linesOf(log).length).toBeLessThanOrEqual(10);
});

test('a plug-in file reaches every thread, and a plug-in object keeps the work on this one', async () => {
  const path = join(folder, 'plugin.mjs');
  writeFileSync(path, "export default { name: 'from-file', parameters: {}, create() {} };");
  expect((await runWork(toy(4), { workers: 2, plugins: [path] })).plugins).toEqual(['from-file']);
  const plugins = [{ name: 'object', parameters: {}, create() {} }];
  const unthreadable = { ...toy(4), job: { ...job, module: 'nowhere' } };
  expect((await runWork(unthreadable, { workers: 2, plugins })).plugins).toEqual(['object']);
});

test.each([0, 1.5, Number.NaN, 1e6])('%d workers are refused', async (workers) => {
  await expect(runWork(toy(2), { workers })).rejects.toThrow(/--workers must be a whole number/);
});
