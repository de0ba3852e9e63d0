import { InputError } from '../../src/errors.js';
import type { Column, Kernel } from '../../src/kernel/kernel.js';
import { type Histories, periodsPerYear } from '../../src/paths/histories.js';
import { placed } from '../../src/scenario/origin.js';
import type { Model, Scenario } from '../../src/scenario/scenario.js';
import { shortened, spelledAs, suggestion } from '../../src/scenario/spelling.js';
import type { Cells, Field } from '../datasets/table.js';
import type { Block } from './division.js';

const KEYS = ['path', 'year'];

/** Each level, and the series that it is made from. Consumption and dividends start at 1. */
const LEVELS: Readonly<Record<string, readonly string[]>> = {
  consumption: ['consumptionGrowth'],
  dividend: ['dividendGrowth'],
  price: ['dividendGrowth', 'priceDividend'],
};

/** The scenario's columns beside `path` and `year`, checked against the series that its model has. */
export function columnsOf(scenario: Scenario, histories: Histories): string[] {
  const series = histories.names;
  const known = [...new Set([...KEYS, ...series, ...Object.keys(histories.missing), ...Object.keys(LEVELS)])];
  const refuse = (message: string): never => {
    throw placed(new InputError(message, 'simulation.columns'), scenario);
  };
  const columns = (scenario.simulation.columns ?? series).map((given) => {
    const name = spelledAs(given, known) ?? refuse(`${shortened(given)} is not a column. ${suggestion(given, known)}`);
    const needs = series.includes(name) ? [] : (LEVELS[name] ?? [name]);
    const absent = needs.find((need) => need in histories.missing);
    return absent ? refuse(`leave out ${name}, which does not exist here: ${histories.missing[absent]}`) : name;
  });
  return [...new Set(columns)].filter((name) => !KEYS.includes(name));
}

export function rowFields(model: Model, columns: readonly string[]): Field[] {
  const whole = ['path', 'disasters', ...(periodsPerYear(model) === 1 ? ['year'] : [])];
  return [...KEYS, ...columns].map((name) => ({ name, type: whole.includes(name) ? 'integer' : 'number' }));
}

const SMALLEST_FULL_DOUBLE = 2 ** -1022;

function isInRange(levels: Float64Array): boolean {
  for (let row = 0; row < levels.length; row++) {
    if (!(levels[row] >= SMALLEST_FULL_DOUBLE && levels[row] <= Number.MAX_VALUE)) return false;
  }
  return true;
}

/** Growth of 2.5% a year passes the largest double in 28,000 years, and a levered dividend much sooner. */
export function levelWarning(columns: readonly string[], cells: readonly Float64Array[]): string | undefined {
  const isLost = (name: string, i: number): boolean =>
    Object.hasOwn(LEVELS, name) && !isInRange(cells[KEYS.length + i]);
  if (!columns.some(isLost)) return undefined;
  return (
    "some of the dataset's levels leave the range of a double, 1e-308 to 1e308, and are written as Inf or 0. " +
    'Ask for fewer years, or sum consumptionGrowth or dividendGrowth for their logs.'
  );
}

function scatter(out: Float64Array, first: number, stride: number, values: Column, size: number): void {
  for (let lane = 0; lane < size; lane++) out[first + lane * stride] = values[lane];
}

function compact(column: Float64Array, dropped: Uint8Array): Float64Array {
  let kept = 0;
  for (let row = 0; row < column.length; row++) if (!dropped[row]) column[kept++] = column[row];
  return column.slice(0, kept);
}

/** Gathers the periods of a chunk's blocks into rows, by path and then period. */
export class RowRecorder {
  private readonly periods: number;
  private readonly logs: Readonly<Record<string, Column>>;
  private readonly level: Column;
  private cells: Float64Array[] = [];
  private dropped = new Uint8Array();
  private drops = false;
  private firstPath = 0;
  private block: Block = { index: 0, firstPath: 0, size: 0 };
  private period = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly perYear: number,
    years: number,
    private readonly columns: readonly string[],
  ) {
    this.periods = years * perYear;
    const growths = columns.filter((name) => Object.hasOwn(LEVELS, name)).map((name) => LEVELS[name][0]);
    this.logs = Object.fromEntries(growths.map((growth) => [growth, kernel.column()]));
    this.level = kernel.column();
  }

  startChunk(blocks: readonly Block[]): void {
    this.firstPath = blocks[0].firstPath;
    const rows = this.periods * blocks.reduce((paths, { size }) => paths + size, 0);
    this.cells = [...KEYS, ...this.columns].map(() => new Float64Array(rows));
    this.dropped = new Uint8Array(rows);
    const [path, year] = this.cells;
    for (let row = 0; row < rows; row++) {
      path[row] = this.firstPath + Math.floor(row / this.periods);
      year[row] = ((row % this.periods) + 1) / this.perYear;
    }
  }

  startBlock(block: Block): void {
    this.block = block;
    this.period = 0;
    for (const log of Object.values(this.logs)) log.fill(0);
  }

  addPeriod(series: Readonly<Record<string, Column>>): void {
    for (const [growth, log] of Object.entries(this.logs)) this.kernel.addScaled(log, 1, series[growth]);
    const first = this.rowOf(0, this.period++);
    for (const [i, name] of this.columns.entries()) {
      const values = series[name] ?? this.levelOf(name, series);
      scatter(this.cells[KEYS.length + i], first, this.periods, values, this.block.size);
    }
  }

  /** Leaves out every period of the year just ended, on the paths marked. */
  dropYear(excluded: Column): void {
    this.drops = true;
    for (let lane = 0; lane < this.block.size; lane++) {
      const end = this.rowOf(lane, this.period);
      if (excluded[lane]) this.dropped.fill(1, end - this.perYear, end);
    }
  }

  /** The chunk's columns: `path`, `year`, then the others. */
  take(): Float64Array[] {
    return this.drops ? this.cells.map((column) => compact(column, this.dropped)) : this.cells;
  }

  private rowOf(lane: number, period: number): number {
    return (this.block.firstPath - this.firstPath + lane) * this.periods + period;
  }

  private levelOf(name: string, series: Readonly<Record<string, Column>>): Column {
    const [growth, ratio] = LEVELS[name];
    this.kernel.exp(this.level, this.logs[growth]);
    if (ratio) this.kernel.multiply(this.level, this.level, series[ratio]);
    return this.level;
  }
}

export const EVENT_FIELDS: readonly Field[] = [
  { name: 'path', type: 'integer' },
  { name: 'time', type: 'number' },
  { name: 'event', type: 'text' },
  { name: 'size', type: 'number' },
];

export interface LoggedEvent {
  readonly path: number;
  readonly time: number;
  readonly event: string;
  readonly size: number;
}

/** The columns of EVENT_FIELDS, by path and then time. Events at one time keep their order. */
export function eventCells(events: readonly LoggedEvent[]): Cells[] {
  const sorted = events.toSorted((a, b) => a.path - b.path || a.time - b.time);
  const numbers = (name: 'path' | 'time' | 'size'): Cells => new Float64Array(sorted.map((event) => event[name]));
  return [numbers('path'), numbers('time'), sorted.map(({ event }) => event), numbers('size')];
}
