import { InputError } from '../src/errors.js';
import { isFields } from '../src/scenario/fields.js';
import type { Plugin } from '../src/scenario/scenario.js';
import { importModule } from './host.js';

function partFault(part: unknown): string | undefined {
  if (!isFields(part)) return 'is not an object';
  if (typeof part.name !== 'string' || part.name === '') return 'has no name, which a scenario gives as its type';
  if (typeof part.create !== 'function') return 'has no function create';
  if (part.parameters !== undefined && !isFields(part.parameters)) {
    return 'has parameters that are neither a map of defaults nor a zod schema';
  }
  return undefined;
}

function shapeFault(plugin: unknown): string | undefined {
  if (plugin === undefined) return 'has no default export';
  const isBundle =
    isFields(plugin) && !('create' in plugin) && (plugin.sdfs ?? plugin.economies ?? plugin.approximations);
  if (!isBundle) return partFault(plugin);
  const { sdfs = [], economies = [], approximations = [] } = plugin;
  if (!Array.isArray(sdfs) || !Array.isArray(economies) || !Array.isArray(approximations)) {
    return 'has sdfs, economies or approximations that are not a list';
  }
  const fault = [...sdfs, ...economies].map(partFault).find(Boolean);
  return fault && `lists a part that ${fault}`;
}

async function loadPlugin(given: string | Plugin): Promise<Plugin> {
  const plugin = typeof given === 'string' ? (await importModule(given)).default : given;
  const fault = shapeFault(plugin);
  if (fault === undefined) return plugin as Plugin;
  const subject = typeof given === 'string' ? `${given}: the plug-in` : 'a plug-in';
  throw new InputError(`${subject} ${fault}. Write: export default { name, parameters, create }.`);
}

/** Imports the plug-ins that are given as paths, in order, and checks the shape of all. Nothing else loads code. */
export async function loadPlugins(given: readonly (string | Plugin)[] = []): Promise<Plugin[]> {
  const plugins: Plugin[] = [];
  for (const entry of given) plugins.push(await loadPlugin(entry));
  return plugins;
}
