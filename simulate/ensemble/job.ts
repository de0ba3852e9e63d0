import { buildModel } from '../../src/scenario/model.js';
import { encodeRows } from '../datasets/dataset.js';
import type { Format, Rows } from '../datasets/table.js';
import type { Job } from '../jobs/job.js';
import { Accumulator } from '../statistics/accumulator.js';
import type { Layout } from '../statistics/layout.js';
import { mergeSummaries, type Summary } from '../statistics/summary.js';
import { ChunkDrawer } from './chunk.js';
import { blocksOf, type Division } from './division.js';
import type { Recipe } from './recipe.js';
import { EVENT_FIELDS, eventCells, levelWarning, rowFields } from './rows.js';

export interface SimulationPlan extends Recipe {
  readonly division: Division;
  readonly layout: Layout;
  /** Why each series that the model lacks does not exist. */
  readonly missing: Readonly<Record<string, string>>;
  /** What the simulator says of its own accuracy. */
  readonly warnings: readonly string[];
  readonly rows?: { readonly format: Format; readonly columns: readonly string[] };
  readonly events?: { readonly format: Format };
}

export interface Piece {
  /** A chunk's share of the dataset, then of the event log, leaving out what was not asked for. */
  readonly tables: readonly Rows[];
  /** What is amiss in those rows. */
  readonly warning?: string;
}

export const job: Job<SimulationPlan, Summary, Piece> = {
  name: 'simulate',
  module: import.meta.url,
  prepare(plan, plugins) {
    const { scenario, rows, events } = plan;
    const keeping = { columns: rows?.columns, events: events !== undefined };
    const model = buildModel(scenario, plugins);
    const drawer = new ChunkDrawer(plan, model, keeping);
    const accumulator = new Accumulator(drawer.kernel, plan.layout, drawer.histories);
    return (chunk) => {
      const drawn = drawer.draw(blocksOf(plan.division, chunk), accumulator);
      const warning = rows && levelWarning(rows.columns, drawn.rows);
      const tables: Rows[] = [];
      if (rows) tables.push(encodeRows(rows.format, rowFields(model, rows.columns), drawn.rows));
      if (events) tables.push(encodeRows(events.format, EVENT_FIELDS, eventCells(drawn.events)));
      return { summary: accumulator.take(), ...(tables.length > 0 && { piece: { tables, warning } }) };
    };
  },
  merge: mergeSummaries,
};
