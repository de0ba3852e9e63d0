import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

/** Each different version of a Python package on this machine, as { name, python }. It says so if there is none. */
export function pythonsWith(library) {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'python3'));
  const found = new Map();
  for (const python of new Set([process.env.PYTHON, ...onPath.filter(existsSync)].filter(Boolean))) {
    const { status, stdout } = spawnSync(python, ['-c', `import ${library}; print(${library}.__version__)`], {
      encoding: 'utf8',
    });
    const name = `${library} ${stdout?.trim()}`;
    if (status === 0 && !found.has(name)) found.set(name, { name, library, python });
  }
  if (found.size === 0) console.log(`  ${library} is not installed in $PYTHON or in any python3 on the PATH`);
  return [...found.values()];
}

/** Compiles a program, which lasts as long as this process. If it cannot, it says why and returns undefined. */
export function compile(name, compiler, args) {
  const folder = mkdtempSync(join(tmpdir(), 'disaster-mc-bench-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  const program = join(folder, 'peer');
  const { status, stderr } = spawnSync(compiler, ['-o', program, ...args], { encoding: 'utf8' });
  if (status === 0) return program;
  const why = stderr?.split('\n').find((line) => /error|cannot find/.test(line)) ?? `${compiler} did not run`;
  console.log(`  ${name} is not installed: ${why}`);
}
