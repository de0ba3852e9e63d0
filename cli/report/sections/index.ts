import type { RunOptions } from '../../../simulate/jobs/job.js';
import type { Section } from '../figure.js';

export interface FigureOptions extends RunOptions {
  /** Draws the results that `--all` adds to the tables. */
  readonly all?: boolean;
}

/** Each takes the output of its own command. */
type Drawer = { sections(output: never, options: FigureOptions): Section[] | Promise<Section[]> };

const DRAWERS: Readonly<Record<string, () => Promise<Drawer>>> = {
  solve: () => import('./prices.js'),
  price: () => import('./prices.js'),
  simulate: () => import('./simulate.js'),
  validate: () => import('./validate.js'),
  stress: () => import('./stress.js'),
  estimate: () => import('./estimate.js'),
  calibrate: () => import('./calibrate.js'),
};

/** The figures of a command's output. That of `merge` is one of `simulate`. */
export async function sectionsOf(output: { command: string }, options: FigureOptions): Promise<Section[]> {
  return (await DRAWERS[output.command]()).sections(output as never, options);
}
