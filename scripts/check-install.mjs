/** Installs the package outside the checkout, from a tarball and from a git URL, and uses it there as a user would. */
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { hasRedis, startRedis } from '../test/jobs/redis-server.mjs';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const NOT_SOURCE = /^(\.git|node_modules|dist|.*\.generated\.ts)$/;
/** npm's own script, since its launcher on Windows needs a shell. */
const NPM = process.env.npm_execpath;

const LINES = [
  'list',
  'show --schema',
  'solve wachter-2013',
  'simulate wachter-2013 --sample no-disaster --paths 3000 --workers 2 --report report.html',
  'simulate meyerheim-2025 --paths 300 --years 100 --workers 2 --columns consumption --out paths.csv',
  'simulate guasoni-huberman-2015 --paths 10 --out paths.parquet --events events.arrow',
  'solve paths.parquet',
  'price dolmas-2015 --plugin node_modules/disaster-mc/examples/my-power.mjs --set sdf.type=my-power --paths 5000 --workers 2',
  'validate meyerheim-2025 --paths 20000 --workers 2',
  'stress meyerheim-2025 --vary sdf.riskAversion=2:4:3',
  'calibrate dolmas-2015 --set calibration.sdf.riskAversion=[0,5] --set calibration.sdf.disappointmentAversion=[0,3] --grid sdf.riskAversion=1 --grid sdf.disappointmentAversion=1',
  'estimate paths.csv',
  'estimate panel.xlsx',
  'simulate dolmas-2015 --paths 1000 --shard 1/2 > shard-1.json',
  'simulate dolmas-2015 --paths 1000 --shard 2/2 > shard-2.json',
  'merge shard-1.json shard-2.json',
];

const execute = promisify(execFile);
const node = (cwd, ...words) => execute(process.execPath, words, { cwd, timeout: 600_000 });
const npm = (cwd, ...words) => node(cwd, NPM, ...words);
const disasterMc = (cwd, line) =>
  node(cwd, join('node_modules', 'disaster-mc', 'dist/cli/main.js'), ...line.split(' '));

async function fromTarball(scratch) {
  await npm(ROOT, 'pack', '--pack-destination', scratch);
  const tarball = readdirSync(scratch).find((name) => name.endsWith('.tgz'));
  return join(scratch, tarball);
}

/** The working tree as a repository of its own, so that changes not yet committed are checked too. */
async function fromGit(scratch) {
  const cwd = join(scratch, 'repository');
  cpSync(ROOT, cwd, { recursive: true, filter: (path) => !NOT_SOURCE.test(basename(path)) });
  const git = (...words) => execute('git', ['-c', 'user.name=check', '-c', 'user.email=', ...words], { cwd });
  await git('init');
  await git('add', '.');
  await git('commit', '--no-gpg-sign', '--message', 'The working tree');
  return `git+${pathToFileURL(cwd)}`;
}

async function install(project, ...words) {
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  await npm(project, 'install', '--prefer-offline', '--no-audit', '--no-fund', ...words);
}

async function writeWorkbook(path) {
  const { utils, write } = await import('@e965/xlsx');
  const rows = Array.from({ length: 40 }, (_, i) => [1950 + i, 100 * 1.02 ** i * (i < 20 ? 1 : 0.8)]);
  const book = utils.book_new(utils.aoa_to_sheet([['year', 'consumption'], ...rows]));
  writeFileSync(path, write(book, { type: 'buffer', bookType: 'xlsx' }));
}

async function checkCommands(project) {
  const { stdout: help } = await npm(project, 'exec', '--no', '--', 'disaster-mc', '--help');
  const listed = help.slice(help.indexOf('Commands:'), help.indexOf('Examples:')).match(/(?<=^ {2})\w+/gm);
  const tried = [...LINES.map((line) => line.split(' ')[0]), 'worker', 'help'];
  assert.deepEqual(new Set(listed), new Set(tried), 'this check must run every command');

  await writeWorkbook(join(project, 'panel.xlsx'));
  for (const [line, file] of LINES.map((whole) => whole.split(' > '))) {
    const { stdout } = await disasterMc(project, line);
    assert.match(stdout, /\w/, line);
    if (file) writeFileSync(join(project, file), stdout);
  }
  assert.match(readFileSync(join(project, 'report.html'), 'utf8'), /<svg/);
}

/** Compiles a plug-in as strictly as a user could, with the declarations checked too, and runs it. */
async function checkTypes(project) {
  cpSync(join(ROOT, 'test/release/typed-user.ts'), join(project, 'typed-user.ts'));
  const flags = '--strict --exactOptionalPropertyTypes --module nodenext --target es2022'.split(' ');
  await node(project, join(ROOT, 'node_modules/typescript/bin/tsc'), ...flags, 'typed-user.ts');
  await node(project, 'typed-user.js');
}

async function checkQueue(project, url) {
  const line = 'simulate dolmas-2015 --paths 2000 --json';
  const worker = disasterMc(project, `worker --queue ${url} --workers 1`);
  const stopped = worker.catch(() => {});
  try {
    const [queued, local] = await Promise.all([
      disasterMc(project, `${line} --queue ${url}`),
      disasterMc(project, line),
    ]);
    assert.equal(queued.stdout, local.stdout);
  } finally {
    worker.child.kill();
    await stopped;
  }
}

async function checkNoQueue(project, url) {
  assert(!existsSync(join(project, 'node_modules/bullmq')));
  await assert.rejects(disasterMc(project, `worker --queue ${url}`), { code: 4, stderr: /npm install bullmq/ });
}

async function checkTarball(scratch, redis) {
  const project = join(scratch, 'my thèse');
  await install(project, '--omit=optional', await fromTarball(scratch));
  await checkCommands(project);
  await checkTypes(project);
  if (redis) await checkNoQueue(project, redis.url);
  console.log('The tarball works, without the optional packages.');
}

async function checkGit(scratch, redis) {
  const project = join(scratch, 'from git');
  await install(project, await fromGit(scratch));
  await checkCommands(project);
  if (redis) await checkQueue(project, redis.url);
  console.log('The git URL works.');
}

assert(NPM, 'Run this as `npm run check-install`.');
if (!hasRedis) console.log('redis-server is not installed, so `worker` is not tried.');
const scratch = mkdtempSync(join(tmpdir(), 'disaster-mc-install-'));
const redis = hasRedis ? await startRedis() : undefined;
const outcomes = await Promise.allSettled([checkGit(scratch, redis), checkTarball(scratch, redis)]);
await redis?.stop();
rmSync(scratch, { recursive: true, force: true });
for (const { reason } of outcomes.filter(({ status }) => status === 'rejected')) {
  console.error(reason.stack, reason.stdout ?? '');
  process.exitCode = 1;
}
