import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundleCli } from './bundle-cli.mjs';
import { compileKernel } from './compile-kernel.mjs';
import { embedScenarios } from './embed-scenarios.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const { version, bin, dependencies, optionalDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
writeFileSync('src/version.generated.ts', `export const VERSION: string = '${version}';\n`);
await compileKernel();
embedScenarios();

rmSync('dist', { recursive: true, force: true });
const typescript = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));
const { status } = spawnSync(process.execPath, [join(typescript, 'bin', 'tsc')], { stdio: 'inherit' });
if (status !== 0) process.exit(1);
await bundleCli(bin['disaster-mc'], Object.keys({ ...dependencies, ...optionalDependencies }));
chmodSync(bin['disaster-mc'], 0o755);
