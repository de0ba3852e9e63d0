import type * as BullMq from 'bullmq';
import type { Redis } from 'ioredis';
import { InputError, MachineError } from '../../../src/errors.js';
import { VERSION } from '../../../src/version.generated.js';
import { digest, pluginDigests } from '../digest.js';
import { unlessAborted } from '../executor.js';
import type { RunOptions } from '../job.js';
import { type Address, describeFault, parseAddress } from './address.js';

/** Every key of ours starts with this. */
export const PREFIX = 'disaster-mc';

const CONNECT_SECONDS = 5;
const RECONNECT_MILLISECONDS = 500;
const FAREWELL_MILLISECONDS = 500;

/** An open connection. It reconnects by itself, and its commands wait until it has. */
export interface Connection {
  readonly address: Address;
  readonly redis: Redis;
  readonly bullmq: typeof BullMq;
  /** The paths of the plug-ins, and their digests. */
  readonly plugins: readonly string[];
  readonly digests: readonly string[];
  /** Each version and list of plug-ins has a queue of its own, so no worker takes what it cannot run. */
  readonly queueName: string;
}

/** A job on the queue. It names its work, and holds neither input nor code. */
export interface Ticket {
  readonly run: string;
  readonly batch: number;
}

async function loadPackages(): Promise<[typeof BullMq, { Redis: typeof Redis }]> {
  try {
    return await Promise.all([import('bullmq'), import('ioredis')]);
  } catch (error) {
    if (!String((error as NodeJS.ErrnoException).code).endsWith('MODULE_NOT_FOUND')) throw error;
    throw new MachineError('the queue needs two optional packages. Add them with: npm install bullmq@6 ioredis@6');
  }
}

/** Fails at the first fault, where ioredis would try for ever. */
async function greet(redis: Redis, signal?: AbortSignal): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const fault = new Promise<never>((_, reject) => {
    // The listener stays: ioredis would print any later error that nobody hears.
    redis.on('error', reject);
    timer = setTimeout(reject, CONNECT_SECONDS * 1000, new Error(`no answer in ${CONNECT_SECONDS} seconds`));
  });
  try {
    await unlessAborted(Promise.race([fault, redis.ping()]), signal);
  } finally {
    clearTimeout(timer);
  }
}

function reportOutages(redis: Redis, { label }: Address, onNotice: RunOptions['onNotice']): void {
  let lost = false;
  redis.on('reconnecting', () => {
    if (!lost) onNotice?.(`Lost the queue at ${label}. Waiting for it to come back.`);
    lost = true;
  });
  redis.on('ready', () => {
    if (lost) onNotice?.(`The queue at ${label} is back.`);
    lost = false;
  });
}

export async function connect({ queue = '', plugins = [], signal, onNotice }: RunOptions): Promise<Connection> {
  const address = parseAddress(queue);
  if (!plugins.every((plugin) => typeof plugin === 'string')) {
    throw new InputError(
      'no code travels through a queue, so it takes no payoffs, and plug-ins only as files that every worker is given too.',
    );
  }
  const digests = await pluginDigests(plugins);
  const queueName = `${VERSION}-${(await digest(digests)).slice(0, 16)}`;
  const [bullmq, { Redis }] = await loadPackages();
  signal?.throwIfAborted();
  const { label, ...server } = address;
  const redis = new Redis({
    ...server,
    protocol: 2,
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MILLISECONDS,
    disconnectTimeout: 0,
  });
  try {
    await greet(redis, signal);
  } catch (error) {
    redis.disconnect();
    signal?.throwIfAborted();
    throw new MachineError(
      `cannot use the queue at ${label} (${describeFault(error, address)}). ` +
        'Check the address and the password, and that Redis is running there.',
    );
  }
  reportOutages(redis, address, onNotice);
  return { address, redis, bullmq, plugins, digests, queueName };
}

/** Waits a moment for last words to Redis. They are a courtesy, and Redis may be gone. */
export async function briefly(farewell: Promise<unknown>): Promise<void> {
  await unlessAborted(farewell, AbortSignal.timeout(FAREWELL_MILLISECONDS)).catch(() => {});
}
