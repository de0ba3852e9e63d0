import { BUNDLED_SIZES } from '../disasters/bundled.generated.js';
import { VERSION } from '../version.generated.js';
import { BUNDLED_NAMES } from './bundled.js';
import type { Resolved } from './check-scenario.js';
import { economiesWith, hasMeaningOn, sdfsWith } from './parts.js';
import { resolveScenario } from './resolve.js';
import type { Output, Overrides, Plugin, Scenario, ScenarioSource } from './scenario.js';
import { scenarioData } from './source.js';

export interface ListOutput extends Pick<Output<'list'>, 'format' | 'version' | 'command' | 'warnings'> {
  scenarios: { name: string; title: string; economy: string; sdf: string }[];
  economies: { name: string; summary: string; sdfs: string[]; equityTypes: string[] }[];
  sdfs: { name: string; summary: string }[];
  /** The bundled laws of disaster size, each with its number of outcomes and its mean fall. */
  sizes: { name: string; count: number; mean: number }[];
}

/** The bundled scenarios and laws of size, and the economies and SDFs that a scenario can name. */
export function list({ plugins = [] }: { readonly plugins?: readonly Plugin[] } = {}): ListOutput {
  const sdfs = sdfsWith(plugins);
  return {
    format: 1,
    version: VERSION,
    command: 'list',
    warnings: [],
    scenarios: BUNDLED_NAMES.map((name) => {
      const { title = '', economy, sdf } = scenarioData(name) as unknown as Scenario;
      return { name, title, economy: economy.type, sdf: sdf.type };
    }),
    economies: economiesWith(plugins).map(({ name, summary, equityTypes }) => ({
      name,
      summary,
      sdfs: sdfs.filter((sdf) => hasMeaningOn(sdf, name)).map((sdf) => sdf.name),
      equityTypes: [...equityTypes],
    })),
    sdfs: sdfs.map(({ name, summary = '' }) => ({ name, summary })),
    sizes: Object.entries(BUNDLED_SIZES).map(([name, { values, weights }]) => ({
      name,
      count: values.length,
      mean: values.reduce((sum, size, i) => sum + size * weights[i], 0) / weights.reduce((sum, weight) => sum + weight),
    })),
  };
}

export function showResolved({ scenario, warnings }: Resolved): Output<'show'> {
  return { format: 1, version: VERSION, command: 'show', scenario, warnings };
}

/** A bundled scenario or an object, checked, with its overrides applied and every default filled in. */
export function show(
  source: ScenarioSource,
  options: Overrides & { readonly plugins?: readonly Plugin[] } = {},
): Output<'show'> {
  return showResolved(resolveScenario(source, options, options.plugins));
}
