import { Kernel } from '../../src/kernel/kernel.js';
import { type Key, runKey } from '../../src/kernel/key.js';
import { type Histories, periodsPerYear } from '../../src/paths/histories.js';
import type { Model } from '../../src/scenario/scenario.js';
import type { Accumulator } from '../statistics/accumulator.js';
import type { Block } from './division.js';
import { historiesFrom, type Recipe } from './recipe.js';
import { type LoggedEvent, RowRecorder } from './rows.js';

/** What to keep of the paths, beside their statistics. */
export interface Keeping {
  /** The columns of the rows, beside `path` and `year`. No rows are kept if it is absent. */
  readonly columns?: readonly string[];
  readonly events?: boolean;
  /** Where to stop each path. The default is the scenario's last year. */
  readonly years?: number;
}

export interface Drawn {
  /** `path`, `year`, then the columns asked for. */
  readonly rows: Float64Array[];
  readonly events: readonly LoggedEvent[];
}

/** Draws blocks of a model's paths from start to end. */
export class ChunkDrawer {
  readonly kernel = new Kernel();
  readonly histories: Histories;
  private readonly recorder: RowRecorder | undefined;
  private readonly events: LoggedEvent[] = [];
  private readonly key: Key;
  private readonly years: number;
  private firstPath = 0;

  constructor(recipe: Recipe, model: Model, { columns, events, years }: Keeping) {
    const { scenario } = model;
    this.years = years ?? scenario.simulation.years;
    const recorder = columns && new RowRecorder(this.kernel, periodsPerYear(model), this.years, columns);
    this.recorder = recorder;
    this.key = runKey(scenario.simulation.seed);
    this.histories = historiesFrom(recipe, model, this.kernel, {
      onPeriod: recorder && ((series) => recorder.addPeriod(series)),
      onEvent: events
        ? (lane, time, event, size) => this.events.push({ path: this.firstPath + lane, time, event, size })
        : undefined,
    });
  }

  /** The blocks must follow one another. An accumulator must read this drawer's histories. */
  draw(blocks: readonly Block[], accumulator?: Accumulator): Drawn {
    const { histories, recorder } = this;
    recorder?.startChunk(blocks);
    for (const block of blocks) {
      this.firstPath = block.firstPath;
      histories.start(this.key, block.firstPath, block.size);
      recorder?.startBlock(block);
      accumulator?.start(block.index, block.size);
      for (let year = 0; year < this.years; year++) {
        histories.nextYear();
        accumulator?.addYear();
        if (histories.excluded) recorder?.dropYear(histories.excluded);
      }
    }
    return { rows: recorder?.take() ?? [], events: this.events.splice(0) };
  }
}
