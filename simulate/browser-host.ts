// Stands in for host.ts in a browser, which has no files.
import { InputError } from '../src/errors.js';
import type * as host from './host.js';

/** Any text is taken for a bundled name, and refused if it is none. */
export const readScenarioFile: typeof host.readScenarioFile = async (name) => name;

export const readSizesFile: typeof host.readSizesFile = async (path) => {
  throw new InputError(`${path}: a browser cannot read a file. Give the sizes as {values, weights}.`);
};

export const importModule: typeof host.importModule = async (path) => {
  throw new InputError(`${path}: a browser cannot load a plug-in by its path. Import it, and pass the object.`);
};
