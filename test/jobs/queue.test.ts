import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { describe, test, vi } from 'vitest';
import { serveQueue } from '#dist/simulate/jobs/machine.js';
import { runWork } from '#dist/simulate/jobs/run.js';
import { InputError, MachineError } from '#dist/src/errors.js';
import { hasRedis, startRedis } from './redis-server.mjs';
import { job, toy } from './toy-job.mjs';

if (!hasRedis) process.stderr.write('Skipped the tests of the queue: redis-server is not installed.\n');

const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 20 });

/** A Redis for one test, and ways to start things on it that end with the test. */
async function cluster({ onTestFinished }, flags = []) {
  const server = await startRedis(flags);
  const folder = mkdtempSync(join(tmpdir(), 'queue-'));
  const log = join(folder, 'log');
  const { Redis } = await import('ioredis');
  const redis = new Redis(server.url, { lazyConnect: true, maxRetriesPerRequest: null }).on('error', () => {});
  const stopper = new AbortController();
  const [workers, children, notices] = [[], [], []];
  const options = { queue: server.url, signal: stopper.signal, onNotice: (notice) => notices.push(notice) };
  onTestFinished(async () => {
    stopper.abort();
    for (const child of children) child.kill('SIGKILL');
    await Promise.allSettled(workers);
    redis.disconnect();
    await server.stop();
    rmSync(folder, { recursive: true });
  });
  return {
    server,
    redis,
    folder,
    log,
    notices,
    started: () => (existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n').map(Number) : []),
    heard: (pattern) => until(() => notices.some((notice) => pattern.test(notice))),
    run: (work, more) => runWork(work, { ...options, ...more }),
    serve(more) {
      workers.push(serveQueue([job], { ...options, workers: 1, lockSeconds: 1, ...more }));
      return workers.at(-1);
    },
    launch(role, ...rest) {
      const script = fileURLToPath(new URL('toy-process.mjs', import.meta.url));
      const child = spawn(process.execPath, [script, role, server.url, ...rest.map((value) => JSON.stringify(value))]);
      child.stdout.on('data', (text) => notices.push(String(text)));
      children.push(child);
      return child;
    },
  };
}

describe.skipIf(!hasRedis).concurrent('through a real Redis', () => {
  test('a run waits for workers, equals the run on threads, and cleans up', async (context) => {
    const { run, serve, heard, redis } = await cluster(context);
    const shares = [];
    const running = run(toy(1271), { onProgress: (share) => shares.push(share) });
    await heard(/^Waiting for workers/);
    serve();
    serve({ workers: 2 });
    context.expect(await running).toEqual(await runWork(toy(1271)));
    context.expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    context.expect(shares.at(-1)).toBe(1);
    // What stays belongs to the queue, not to the run: no ledger, and no ticket.
    await until(async () => !(await redis.keys('*')).some((key) => /[0-9a-f]{32}/.test(key)));
  });

  test('the commands print the same bytes through the queue as on threads', async (context) => {
    const { server } = await cluster(context);
    const main = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
    const worker = spawn(process.execPath, [main, 'worker', '--queue', server.url, '--workers', '1']);
    context.onTestFinished(() => void worker.kill('SIGKILL'));
    const command = [main, 'simulate', 'meyerheim-2025', '--paths', '100001', '--json'];
    const { stdout } = await promisify(execFile)(process.execPath, [...command, '--queue', server.url]);
    context.expect(stdout).toBe((await promisify(execFile)(process.execPath, command)).stdout);
    worker.kill('SIGINT');
    context.expect(await once(worker, 'exit')).toEqual([130, null]);
  });

  test('a worker killed in mid-chunk loses nothing', async (context) => {
    const { run, serve, launch, log, started } = await cluster(context);
    const victim = launch('worker');
    const running = run(toy(6, { log, sleep: 300 }));
    await until(() => started().length > 0);
    victim.kill('SIGKILL');
    serve({ workers: 2 });
    context.expect(await running).toEqual(await runWork(toy(6)));
    context.expect(started().length).toBeGreaterThan(6);
  });

  test('a batch delivered twice counts once', async (context) => {
    const { run, serve, heard, redis, log, started } = await cluster(context);
    const running = run(toy(1, { log, sleep: 300 }));
    await heard(/^Waiting/);
    const [key] = await until(async () => (await redis.keys('*-0')).length > 0 && redis.keys('*-0'));
    const [prefix, name] = key.split(':');
    const queue = new (await import('bullmq')).Queue(name, { connection: redis, prefix });
    await queue.add('toy', JSON.parse(await redis.hget(key, 'data')));
    await queue.close();
    serve({ workers: 2 });
    context.expect(await running).toEqual(await runWork(toy(1)));
    await until(() => started().length === 2);
  });

  test('a coordinator killed and started again resumes, and runs no chunk twice', async (context) => {
    const { run, serve, launch, redis, log, started, notices } = await cluster(context);
    const input = { log, sleep: 20 };
    serve({ lockSeconds: 30 });
    const victim = launch('coordinator', 127, input);
    await until(async () => redis.hexists((await redis.keys('*:run:*'))[0] ?? '', 'checkpoint'));
    victim.kill('SIGKILL');
    context.expect(await run(toy(127, input))).toEqual(await runWork(toy(127)));
    context.expect(started().toSorted((a, b) => a - b)).toEqual([...Array(127).keys()]);
    context.expect(notices).toContain('Resuming this run from its finished chunks.');
  });

  test.for(['yes', 'no'])('a run outlasts a crash of Redis with appendonly %s', async (persistent, context) => {
    const { run, serve, server, heard, log, started } = await cluster(context, ['--appendonly', persistent]);
    serve();
    const running = run(toy(50, { log, sleep: 30 }));
    await until(() => started().length > 10);
    await server.crash();
    await heard(/^Lost the queue/);
    await server.start();
    context.expect(await running).toEqual(await runWork(toy(50)));
  });

  test('two coordinators of one run both get its result', async (context) => {
    const { run, serve } = await cluster(context);
    serve();
    const work = toy(70, { sleep: 15 });
    const expected = await runWork(toy(70));
    context.expect(await Promise.all([run(work), run(work)])).toEqual([expected, expected]);
  });

  test('a worker that leaves hands its batches back at once', async (context) => {
    const { run, serve, log, started } = await cluster(context);
    const stopper = new AbortController();
    const leaver = serve({ signal: stopper.signal, lockSeconds: 1000 });
    const running = run(toy(3, { log, sleep: 300 }));
    await until(() => started().length > 0);
    stopper.abort();
    await leaver;
    serve();
    context.expect(await running).toEqual(await runWork(toy(3)));
  });

  test('an interrupted worker and coordinator end by themselves while Redis is down', async (context) => {
    const { launch, server, heard, log, started } = await cluster(context);
    const children = [launch('worker'), launch('coordinator', 2, { log, spin: true })];
    await until(() => started().length > 0);
    await server.crash();
    await heard(/Lost the queue/);
    const exits = children.map((child) => child.kill('SIGTERM') && once(child, 'exit'));
    context.expect((await Promise.all(exits)).map(([code]) => code)).toEqual([0, 0]);
  });

  test("a chunk's error keeps its class, and a dead thread's batch is tried again", async (context) => {
    const { run, serve, folder } = await cluster(context);
    serve();
    const fail = { 2: { name: 'InputError' }, 3: { name: 'TypeError' } };
    const error = await run(toy(9, { fail })).catch((error) => error);
    context.expect(error).toBeInstanceOf(InputError);
    context.expect(error).toMatchObject({ message: 'chunk 2', field: 'sdf.eis' });
    context.expect(await run(toy(5, { exitOnce: join(folder, 'died') }))).toEqual(await runWork(toy(5)));
    await context.expect(run(toy(1, { exit: 0 }))).rejects.toBeInstanceOf(MachineError);
  });

  test('a worker runs only the jobs on its list, with the plug-ins that it was given', async (context) => {
    const { run, serve, heard, folder } = await cluster(context);
    const plugin = (file, name) => {
      writeFileSync(join(folder, file), `export default { name: '${name}', parameters: {}, create() {} };`);
      return [join(folder, file)];
    };
    serve();
    serve({ plugins: plugin('other.mjs', 'other') });
    await context.expect(run({ ...toy(1), job: { ...job, name: job.module } })).rejects.toThrow(/has no job "file:/);
    const running = run(toy(3), { plugins: plugin('mine.mjs', 'mine') });
    await heard(/none of version .* with the same plug-ins/);
    serve({ plugins: plugin('copy.mjs', 'mine') });
    context.expect((await running).plugins).toEqual(['mine']);
    plugin('copy.mjs', 'edited');
    await context.expect(run(toy(4), { plugins: plugin('mine.mjs', 'mine') })).rejects.toThrow(/plug-in has changed/);
  });

  test('a password is used, and never shown', async (context) => {
    const { run, serve, heard, server, notices } = await cluster(context, ['--requirepass', 'se/same']);
    const at = (password) => ({ queue: `redis://:${password}@127.0.0.1:${server.port}` });
    const refusal = await run(toy(2), at('sesame')).catch((error) => error);
    context.expect(refusal.message).toMatch(/WRONGPASS/);
    const running = run(toy(2), at('se%2Fsame'));
    await heard(/^Waiting/);
    serve(at('se%2Fsame'));
    context.expect((await running).count).toBe(2);
    context.expect(JSON.stringify([notices, refusal, refusal.stack])).not.toContain('same');
  });
});

describe.concurrent('with no Redis', () => {
  test.for([
    ['never answers', () => {}, /no answer in 5 seconds/],
    ['hangs up', (socket) => socket.destroy(), /cannot use the queue/],
  ])('a server that %s is a clear error', async ([, onConnection, message], { expect, onTestFinished }) => {
    const server = createServer(onConnection).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const error = await runWork(toy(1), { queue: `redis://:secret@127.0.0.1:${server.address().port}` }).catch(
      (e) => e,
    );
    expect(error).toBeInstanceOf(MachineError);
    expect(error.message).toMatch(message);
    expect(error.message).not.toContain('secret');
  });

  test.for([
    '',
    'secret',
    'redis://',
    'http://:secret@h.invalid',
    'redis://u.invalid:1/secret@h',
    'redis://:secret%@h.invalid',
  ])('the address "%s" is refused without being repeated', async (queue, { expect }) => {
    const error = await runWork(toy(1), { queue }).catch((error) => error);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).not.toContain('secret');
  });
});
