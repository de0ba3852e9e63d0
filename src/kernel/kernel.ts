import { KERNEL_BASE64 } from './binary.generated.js';
import type { Key } from './key.js';

/** The number of paths that advance together: few enough for their columns to stay in the processor's cache. */
export const BLOCK = 256;

/** A value for each path of a block. Only a column from `kernel.column()` may be passed to that kernel. */
export type Column = Float64Array;

/** A function of one variable, interpolated linearly on equal cells and extended linearly beyond them. */
export type Table = Float64Array;

type Routines = Record<string, (...values: number[]) => number>;

let compiled: WebAssembly.Module | undefined;

/** Random columns and vector maths in WebAssembly SIMD. Its results are the same on every processor. */
export class Kernel {
  /**
   * Every function that `assembly/` exports. A column is passed as its `byteOffset`. All work on the block's lanes in
   * pairs or groups of eight, so up to seven lanes past `size` may be written.
   */
  readonly routines: Routines;
  /** The number of paths in the block. */
  size = BLOCK;
  private readonly memory: ArrayBuffer;
  private free: number;

  constructor() {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNEL_BASE64), (byte) => byte.charCodeAt(0)));
    const { exports } = new WebAssembly.Instance(compiled);
    this.routines = exports as Routines;
    this.memory = (exports.memory as WebAssembly.Memory).buffer;
    this.routines.buildZiggurats();
    this.routines.buildPowers();
    this.routines.setBlockSize(BLOCK);
    this.free = this.routines.firstFreeByte();
  }

  /** Zeros in the kernel's memory. They live as long as the kernel, so take them once, outside any loop. */
  column(length = BLOCK): Column {
    return new Float64Array(this.memory, this.reserve(8 * length), length);
  }

  /** Room for a list of lanes. */
  laneList(): Int32Array {
    return new Int32Array(this.memory, this.reserve(4 * (BLOCK + 2)), BLOCK + 2);
  }

  /** Takes back every column, list and table, so that other work can use this kernel. A new one costs milliseconds. */
  clear(): this {
    const first = this.routines.firstFreeByte();
    new Uint8Array(this.memory, first, this.free - first).fill(0);
    this.free = first;
    return this;
  }

  private reserve(bytes: number): number {
    const start = this.free;
    // One spare cache line, so that columns do not all fall in the same cache sets.
    this.free += 64 * (Math.ceil(bytes / 64) + 1);
    if (this.free > this.memory.byteLength) throw new RangeError("the kernel's 16 MB of columns are used up");
    return start;
  }

  /**
   * Gives lane i the stream of path `firstPath + i`, which depends on the key and that number alone.
   * Under `antithetic`, the normal columns of each odd lane are those of the lane before it, negated.
   */
  seed(key: Key, firstPath: number, size: number, antithetic = false): void {
    this.size = size;
    this.routines.seed(key[0], key[1], key[2], key[3], firstPath, size, antithetic ? 1 : 0);
  }

  /** On (0, 1), both ends excluded. */
  uniform(out: Column): void {
    this.routines.fillUniform(out.byteOffset);
  }

  normal(out: Column): void {
    this.routines.fillNormal(out.byteOffset);
  }

  exponential(out: Column): void {
    this.routines.fillExponential(out.byteOffset);
  }

  /** One draw from one path's stream, for rare events. */
  uniformAt(lane: number): number {
    return this.routines.uniformAt(lane);
  }

  normalAt(lane: number): number {
    return this.routines.normalAt(lane);
  }

  exponentialAt(lane: number): number {
    return this.routines.exponentialAt(lane);
  }

  /** out = exp(x) + constant. Here and below, `out` may be one of the inputs. */
  exp(out: Column, x: Column, constant = 0): void {
    this.routines.expColumn(out.byteOffset, x.byteOffset, constant);
  }

  log(out: Column, x: Column): void {
    this.routines.logColumn(out.byteOffset, x.byteOffset);
  }

  sqrt(out: Column, x: Column): void {
    this.routines.sqrtColumn(out.byteOffset, x.byteOffset);
  }

  /** out = constant + a x. */
  scale(out: Column, constant: number, a: number, x: Column): void {
    this.routines.scale(out.byteOffset, constant, a, x.byteOffset);
  }

  /** out = constant + a x + b y. */
  combine(out: Column, constant: number, a: number, x: Column, b: number, y: Column): void {
    this.routines.combine(out.byteOffset, constant, a, x.byteOffset, b, y.byteOffset);
  }

  /** out += a x. */
  addScaled(out: Column, a: number, x: Column): void {
    this.routines.addScaled(out.byteOffset, a, x.byteOffset);
  }

  multiply(out: Column, x: Column, y: Column): void {
    this.routines.multiply(out.byteOffset, x.byteOffset, y.byteOffset);
  }

  divide(out: Column, x: Column, y: Column): void {
    this.routines.divide(out.byteOffset, x.byteOffset, y.byteOffset);
  }

  /** Lists the lanes where x < y, in order, and returns their number: the rare paths to finish after a loop. */
  below(lanes: Int32Array, x: Column, y: Column): number {
    return this.routines.below(lanes.byteOffset, x.byteOffset, y.byteOffset);
  }

  /** The first lane that holds NaN or an infinity, or −1. */
  firstNotFinite(x: Column): number {
    if (Number.isFinite(this.routines.roughSum(x.byteOffset))) return -1;
    return x.subarray(0, this.size).findIndex((value) => !Number.isFinite(value));
  }

  /** Tabulates `f` between two different points. */
  table(f: (x: number) => number, from: number, to: number, cells: number): Table {
    const width = (to - from) / cells;
    const header = [1 / width, from / width + 0.5, cells - 1].flatMap((value) => [value, value]);
    const table = this.column(header.length + 2 * cells);
    const lines = table.subarray(header.length);
    table.set(header);
    let left = f(from);
    for (let cell = 0; cell < cells; cell++) {
      const right = f(cell + 1 === cells ? to : from + (cell + 1) * width);
      const slope = (right - left) / width;
      lines[2 * cell] = left - slope * (from + cell * width);
      lines[2 * cell + 1] = slope;
      left = right;
    }
    return table;
  }

  /** out = table(x). */
  lookUp(out: Column, table: Table, x: Column): void {
    this.routines.lookUp(out.byteOffset, table.byteOffset, x.byteOffset);
  }

  /** out += a table(x). */
  addLookUp(out: Column, a: number, table: Table, x: Column): void {
    this.routines.addLookUp(out.byteOffset, a, table.byteOffset, x.byteOffset);
  }
}
