/** Stands for dataset.ts in a browser, which has no files. */
import { InputError } from '../../src/errors.js';
import type * as dataset from './dataset.js';

function refuse(): never {
  throw new InputError('a browser cannot write files. Read the rows as a stream of blocks instead.');
}

export const datasetFormat: typeof dataset.datasetFormat = refuse;

export const encodeRows: typeof dataset.encodeRows = refuse;

export const checkDatasets: typeof dataset.checkDatasets = async (paths) => (paths.length > 0 ? refuse() : undefined);

export const writeDatasets: typeof dataset.writeDatasets = async (datasets, _, fill) =>
  datasets.length > 0 ? refuse() : fill([]);
