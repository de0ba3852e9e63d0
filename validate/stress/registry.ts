import type { Plugin } from '../../src/scenario/scenario.js';
import { campbellShiller } from './approximations/campbell-shiller.js';
import { EULER_EQUATIONS } from './approximations/euler-equation.js';
import { eulerStep } from './approximations/euler-step.js';
import { GRID_MAXIMUM } from './approximations/grid-maximum.js';
import { GUASONI_HUBERMAN } from './approximations/guasoni-huberman.js';
import { lognormal } from './approximations/lognormal.js';
import { lognormalOnChain } from './approximations/lognormal-chain.js';
import { MEYERHEIM } from './approximations/meyerheim.js';
import { TSAI_WACHTER } from './approximations/tsai-wachter.js';
import { pluginEntry } from './plugin-entry.js';
import type { Entry } from './subject.js';

/** Two entries may share a name if no model takes both. */
const BUILT_IN: readonly Entry[] = [
  ...TSAI_WACHTER,
  ...EULER_EQUATIONS,
  ...MEYERHEIM,
  ...GUASONI_HUBERMAN,
  lognormal,
  lognormalOnChain,
  campbellShiller,
  eulerStep,
  ...GRID_MAXIMUM,
];

/** The built-in approximations, then the plug-ins'. A plug-in's replaces any earlier one of its name. */
export function approximationsWith(plugins: readonly Plugin[]): Entry[] {
  const given = plugins.flatMap((plugin) => ('create' in plugin ? [] : (plugin.approximations ?? [])));
  const added = new Map(given.map(pluginEntry).map((entry) => [entry.name, entry]));
  return [...BUILT_IN.filter(({ name }) => !added.has(name)), ...added.values()];
}
