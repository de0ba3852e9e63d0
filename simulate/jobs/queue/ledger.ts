import type { Redis } from 'ioredis';
import { fromJson, toJson } from '../codec.js';
import type { Failure } from '../failure.js';
import type { Subtree } from '../tree.js';
import { PREFIX } from './connection.js';

/** An unfinished run can be resumed for a week. */
const KEEP_SECONDS = 7 * 24 * 3600;

/** A run, as a worker needs to know it. Its digest is the run's name, so the same run started again finds its ledger. */
export interface Plan {
  readonly version: string;
  readonly plugins: readonly string[];
  readonly job: string;
  readonly input: unknown;
  readonly chunks: number;
  /** The chunks in a batch: a power of two, so that a batch merges into one subtree. */
  readonly batchSize: number;
}

export type Outcome<Summary> = { readonly subtrees: Subtree<Summary>[] } | { readonly failure: Failure };

/** The first `batches` batches, merged. */
export interface Checkpoint<Summary> {
  readonly batches: number;
  readonly subtrees: Subtree<Summary>[];
}

/** True if the run is open, and batch ARGV[1] is neither merged nor recorded. */
const WANTED = `local wanted = redis.call('HEXISTS', KEYS[1], 'plan') == 1
  and redis.call('HEXISTS', KEYS[1], ARGV[1]) == 0
  and tonumber(ARGV[1]) >= tonumber(redis.call('HGET', KEYS[1], 'merged') or 0)`;

const RECORD = `${WANTED}
if wanted then redis.call('HSET', KEYS[1], ARGV[1], ARGV[2]) end`;

const SAVE = `if redis.call('HEXISTS', KEYS[1], 'plan') == 0 then return end
local merged = tonumber(redis.call('HGET', KEYS[1], 'merged') or 0)
if tonumber(ARGV[1]) <= merged then return end
redis.call('HSET', KEYS[1], 'merged', ARGV[1], 'checkpoint', ARGV[2])
for batch = merged, ARGV[1] - 1 do redis.call('HDEL', KEYS[1], batch) end
redis.call('EXPIRE', KEYS[1], ${KEEP_SECONDS})`;

const OPEN = `redis.call('HSET', KEYS[1], 'plan', ARGV[1])
redis.call('EXPIRE', KEYS[1], ${KEEP_SECONDS})`;

const encode = (value: unknown): string => JSON.stringify(toJson(value));
const decode = <T>(text: string | null): T | undefined => (text ? (fromJson(JSON.parse(text)) as T) : undefined);

/**
 * All that Redis knows of a run, in one hash: its plan, a checkpoint, and the outcome of each later batch under its
 * number. A batch has one slot, so delivering it twice counts it once. Every change is atomic.
 */
export class Ledger<Summary> {
  private readonly key: string;

  constructor(
    private readonly redis: Redis,
    run: string,
  ) {
    this.key = `${PREFIX}:run:${run}`;
  }

  async open(plan: Plan): Promise<void> {
    await this.redis.eval(OPEN, 1, this.key, encode(plan));
  }

  async plan(): Promise<Plan | undefined> {
    return decode(await this.redis.hget(this.key, 'plan'));
  }

  async wants(batch: number): Promise<boolean> {
    return (await this.redis.eval(`${WANTED}\nreturn wanted`, 1, this.key, batch)) === 1;
  }

  async record(batch: number, outcome: Outcome<Summary>): Promise<void> {
    await this.redis.eval(RECORD, 1, this.key, batch, encode(outcome));
  }

  /** Whether the run is open, how many batches the checkpoint holds, and which later ones are recorded. */
  async state(): Promise<{ open: boolean; merged: number; recorded: Set<number> }> {
    const [fields, merged] = await Promise.all([this.redis.hkeys(this.key), this.redis.hget(this.key, 'merged')]);
    const recorded = new Set(fields.map(Number).filter(Number.isInteger));
    return { open: fields.includes('plan'), merged: Number(merged), recorded };
  }

  async outcomes(batches: readonly number[]): Promise<(Outcome<Summary> | undefined)[]> {
    if (batches.length === 0) return [];
    return (await this.redis.hmget(this.key, ...batches.map(String))).map((text) => decode(text));
  }

  async checkpoint(): Promise<Checkpoint<Summary> | undefined> {
    return decode(await this.redis.hget(this.key, 'checkpoint'));
  }

  /** Replaces the outcomes that the checkpoint holds, so Redis's memory does not grow with the run. */
  async save(checkpoint: Checkpoint<Summary>): Promise<void> {
    await this.redis.eval(SAVE, 1, this.key, checkpoint.batches, encode(checkpoint));
  }

  async forget(batch: number): Promise<void> {
    await this.redis.hdel(this.key, String(batch));
  }

  async remove(): Promise<void> {
    await this.redis.del(this.key);
  }
}
