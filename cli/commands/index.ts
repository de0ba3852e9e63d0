import type { CommandSpec } from '../command.js';
import { calibrateCommand } from './calibrate.js';
import { estimateCommand } from './estimate.js';
import { listCommand } from './list.js';
import { mergeCommand } from './merge.js';
import { priceCommand } from './price.js';
import { showCommand } from './show.js';
import { simulateCommand } from './simulate.js';
import { solveCommand } from './solve.js';
import { stressCommand } from './stress.js';
import { validateCommand } from './validate.js';
import { workerCommand } from './worker.js';

/** In the order of `--help`. */
export const COMMANDS: readonly CommandSpec[] = [
  listCommand,
  showCommand,
  solveCommand,
  simulateCommand,
  priceCommand,
  validateCommand,
  stressCommand,
  calibrateCommand,
  estimateCommand,
  mergeCommand,
  workerCommand,
];
