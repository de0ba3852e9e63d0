import { buildModel } from '../../src/scenario/model.js';
import type { Job } from '../jobs/job.js';
import { ChunkDrawer } from './chunk.js';
import { blocksOf, type Division } from './division.js';
import type { Recipe } from './recipe.js';

export interface BlocksPlan extends Recipe {
  readonly division: Division;
  readonly columns: readonly string[];
}

/** Some whole paths of a dataset. */
export interface ColumnBlock {
  readonly firstPath: number;
  readonly paths: number;
  readonly rows: number;
  /** `path`, `year` and the series, with an entry for each row. The arrays are the reader's to keep. */
  readonly columns: Readonly<Record<string, Float64Array>>;
}

/** A dataset's rows with no statistics, for the library's streams. */
export const job: Job<BlocksPlan, null, ColumnBlock> = {
  name: 'blocks',
  module: import.meta.url,
  prepare(plan, plugins) {
    const drawer = new ChunkDrawer(plan, buildModel(plan.scenario, plugins), { columns: plan.columns });
    const names = ['path', 'year', ...plan.columns];
    return (chunk) => {
      const blocks = blocksOf(plan.division, chunk);
      const { rows } = drawer.draw(blocks);
      const piece = {
        firstPath: blocks[0].firstPath,
        paths: blocks.reduce((paths, { size }) => paths + size, 0),
        rows: rows[0].length,
        columns: Object.fromEntries(names.map((name, i) => [name, rows[i]])),
      };
      return { summary: null, piece };
    };
  },
  merge: () => null,
};
