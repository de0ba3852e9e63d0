/** Which workers are on a queue. Each renews an entry that expires by the server's clock, so theirs need not agree. */
import { type Connection, PREFIX } from './connection.js';

const NOW = "local time = redis.call('TIME'); local now = time[1] + time[2] / 1e6";

const SIGN_IN = `${NOW}
redis.call('ZREMRANGEBYSCORE', KEYS[1], '-inf', now)
redis.call('ZADD', KEYS[1], now + ARGV[2], ARGV[1])
redis.call('EXPIRE', KEYS[1], 3600)`;

const PRESENT = `${NOW}
return redis.call('ZRANGEBYSCORE', KEYS[1], now, '+inf')`;

export interface Member {
  readonly id: string;
  readonly threads: number;
}

const key = ({ queueName }: Connection): string => `${PREFIX}:roster:${queueName}`;
const entry = ({ id, threads }: Member): string => `${threads} ${id}`;

export async function signIn(connection: Connection, member: Member, seconds: number): Promise<void> {
  await connection.redis.eval(SIGN_IN, 1, key(connection), entry(member), seconds);
}

export async function signOut(connection: Connection, member: Member): Promise<void> {
  await connection.redis.zrem(key(connection), entry(member));
}

export async function threadsPresent(connection: Connection): Promise<number> {
  const entries = (await connection.redis.eval(PRESENT, 1, key(connection))) as string[];
  return entries.reduce((total, text) => total + Number.parseInt(text, 10), 0);
}
