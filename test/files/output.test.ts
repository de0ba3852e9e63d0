import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkOutput, openOutput, writeOutput } from '#dist/files/output.js';
import { readText } from '#dist/files/text.js';
import { scratch } from './scratch.js';

const { folder: root } = scratch();
const onPosix = test.skipIf(process.platform === 'win32');

function place(existing?: string) {
  const folder = mkdtempSync(join(root, 'case'));
  const path = join(folder, 'out.csv');
  if (existing !== undefined) writeFileSync(path, existing);
  const contents = () =>
    Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
  return { folder, path, contents };
}

const script = (path: string, body: string) =>
  `import { openOutput } from '#dist/files/output.js';
   const file = await openOutput(${JSON.stringify(path)}, { force: true }); ${body}`;

test('a file has its name only once it is whole', async () => {
  const { path, contents } = place();
  const file = await openOutput(path);
  await Promise.all([file.write('one '), file.write(Buffer.from('two'))]);
  expect(Object.keys(contents())).toEqual([expect.stringMatching(/^\..*\.partial$/)]);
  await file.commit();
  await file.abort();
  expect(contents()).toEqual({ 'out.csv': 'one two' });
});

test('an existing file is replaced only under force', async () => {
  const { path, contents } = place('old');
  await expect(checkOutput(path)).rejects.toThrow(/--force/);
  await expect(writeOutput(path, 'new')).rejects.toThrow(/--force/);
  expect(contents()).toEqual({ 'out.csv': 'old' });
  await writeOutput(path, 'new', { force: true });
  expect(contents()).toEqual({ 'out.csv': 'new' });
});

test('a file that appears during the work is not replaced', async () => {
  const { path, contents } = place();
  const file = await openOutput(path);
  await file.write('ours');
  writeFileSync(path, 'theirs');
  await expect(file.commit()).rejects.toThrow(/--force/);
  expect(contents()).toEqual({ 'out.csv': 'theirs' });
});

test('an abort, or the end of the process, leaves the old file and nothing else', async () => {
  const { path, contents } = place('old');
  const file = await openOutput(path, { force: true });
  await file.write('half');
  await file.abort();
  const ended = spawnSync(process.execPath, [
    '--input-type=module',
    '-e',
    script(path, "await file.write('half'); process.exit(130);"),
  ]);
  expect(ended.status).toBe(130);
  expect(contents()).toEqual({ 'out.csv': 'old' });
});

onPosix('a write that the disk refuses is a failure of the machine, and cannot then be committed', () => {
  const { path, contents } = place('old');
  const body = `process.on('SIGXFSZ', () => {});
    for (const step of [() => file.write('x'.repeat(1e5)), file.commit]) await step().catch((error) => console.log(error.name));`;
  const printed = execFileSync('sh', [
    '-c',
    'ulimit -f 8; exec "$0" --input-type=module -e "$1"',
    process.execPath,
    script(path, body),
  ]);
  expect(String(printed)).toBe('MachineError\nMachineError\n');
  expect(contents()).toEqual({ 'out.csv': 'old' });
});

test('a folder, or a path in none, is refused before the work', async () => {
  const { folder } = place();
  await expect(checkOutput(folder, { force: true })).rejects.toThrow(/is a folder/);
  await expect(checkOutput(join(folder, 'absent', 'out.csv'))).rejects.toThrow(/does not exist/);
});

onPosix('a pipe is refused at once, to read or to write', async () => {
  const { path } = place();
  execFileSync('mkfifo', [path]);
  await expect(readText(path, 10)).rejects.toThrow(/pipe/);
  await expect(checkOutput(path, { force: true })).rejects.toThrow(/pipe/);
});
