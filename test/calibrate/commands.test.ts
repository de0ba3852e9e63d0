import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { scratch } from '../files/scratch.js';

const { save } = scratch();
const main = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const run = (...args: string[]) => spawnSync(process.execPath, [main, ...args], { encoding: 'utf8' });

test('estimate prints what it read and what it found', () => {
  const file = save('Land;Jahr;C\nPeru;2000;1.200\nPeru;2001;960\nPeru;2002;?\nChile;2000;1\n');
  const { status, stdout } = run(
    'estimate',
    file,
    '--decimal',
    'comma',
    '--missing',
    '?',
    '--country',
    'peru',
    '--threshold',
    '15%',
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/1 fall of 15% or more.*semicolons, decimal comma.*Peru +2000 +2001 +20\.0%/s);
});

test('calibrate shows the closest fit and exits 3 when a target is out of reach', () => {
  const scenario = save(
    `economy: { type: iid, meanLogGrowth: 0.02, volatility: 0.02 }
sdf: { type: power, timePreference: 0.01, riskAversion: 2 }
observed: { riskFreeRate: 0.2 }
calibration: { sdf.riskAversion: [1, 5] }`,
    'far.yaml',
  );
  const { status, stdout } = run('calibrate', scenario);
  expect(status).toBe(3);
  expect(stdout).toMatch(/No exact fit.*sdf.riskAversion +5 .*at upper bound/s);
});
