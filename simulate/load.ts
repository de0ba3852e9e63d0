import { InputError } from '../src/errors.js';
import { BUNDLED_NAMES } from '../src/scenario/bundled.js';
import type { Resolved } from '../src/scenario/check-scenario.js';
import { below, type Fields, isFields } from '../src/scenario/fields.js';
import { resolveModel } from '../src/scenario/model.js';
import { originOf, overlaps, placed, withOrigin } from '../src/scenario/origin.js';
import { overridden } from '../src/scenario/overrides.js';
import { resolveScenario } from '../src/scenario/resolve.js';
import type { Model, Overrides, Plugin, ScenarioSource } from '../src/scenario/scenario.js';
import { scenarioData } from '../src/scenario/source.js';
import { folded } from '../src/scenario/spelling.js';
import { readScenarioFile, readSizesFile } from './host.js';
import type { RunOptions } from './jobs/job.js';
import { loadPlugins } from './plugins.js';

export type LoadOptions = Overrides & Pick<RunOptions, 'plugins'>;

/** A `sizes` map with the table that its `file` names read in. A flag's path starts from the working folder. */
async function withTable(sizes: Fields, field: string, data: Fields): Promise<Fields> {
  const key = Object.keys(sizes).find((name) => folded(name) === 'file');
  if (key === undefined) return sizes;
  const { [key]: file, ...rest } = sizes;
  const { file: scenarioFile, flags = [] } = originOf(data);
  const fileField = below(field, 'file');
  try {
    if (typeof file !== 'string') throw new InputError('must be the path of a table with a column `size`.');
    const rival = Object.keys(rest).find((name) => ['values', 'weights', 'name'].includes(folded(name)));
    if (rival) throw new InputError(`give file or ${rival}, not both.`);
    const isFromFlag = flags.some((flag) => overlaps(flag.field, fileField));
    return { ...(await readSizesFile(file, isFromFlag ? undefined : scenarioFile)), ...rest };
  } catch (error) {
    throw error instanceof InputError ? placed(new InputError(error.message, fileField), data) : error;
  }
}

/** Reads every `sizes: {file}` below a map. No scenario holds one deeper than `depth`. */
async function withTables(node: Fields, field: string, data: Fields, depth = 5): Promise<Fields> {
  const entries: [string, unknown][] = [];
  for (const [key, value] of Object.entries(node)) {
    const inner = below(field, key);
    if (!isFields(value) || depth === 0) entries.push([key, value]);
    else if (folded(key) === 'sizes') entries.push([key, await withTable(value, inner, data)]);
    else entries.push([key, await withTables(value, inner, data, depth - 1)]);
  }
  return Object.fromEntries(entries);
}

/** The scenario with its overrides applied and its tables read in, so that it names no file. */
async function gather(source: ScenarioSource, overrides: Overrides): Promise<Fields> {
  const isFile = typeof source === 'string' && !BUNDLED_NAMES.includes(source);
  const data = overridden(scenarioData(isFile ? await readScenarioFile(source) : source), overrides);
  return withOrigin(await withTables(data, '', data), originOf(data));
}

/** Reads and checks a scenario: a file, a dataset, a command's output, a bundled name or an object. */
export async function loadScenario(
  source: ScenarioSource,
  options: LoadOptions = {},
): Promise<Resolved & { plugins: Plugin[] }> {
  const plugins = await loadPlugins(options.plugins);
  return { ...resolveScenario(await gather(source, options), {}, plugins), plugins };
}

/** Loads a scenario and builds it. The model's warnings include the scenario's. */
export async function loadModel(
  source: ScenarioSource,
  options: LoadOptions = {},
): Promise<{ model: Model; plugins: Plugin[] }> {
  const plugins = await loadPlugins(options.plugins);
  return { model: resolveModel(await gather(source, options), {}, plugins), plugins };
}
