import { InputError } from '../../../src/errors.js';

/** On a shared machine anyone can read a command line, so the password may come from here instead. */
const PASSWORD_VARIABLE = 'DISASTER_MC_QUEUE_PASSWORD';
const DEFAULT_PORT = 6379;

export interface Address {
  /** The address with no user name or password: the only form that is ever shown. */
  readonly label: string;
  readonly host: string;
  readonly port: number;
  readonly db: number;
  readonly username?: string;
  readonly password?: string;
  readonly tls?: object;
}

function read(text: string): Address | undefined {
  const { protocol, hostname, host, port, pathname, search, hash, username, password } = new URL(text);
  // A bare / ? or # in a password ends the host early, and would put part of the password in the label.
  if (!/^rediss?:$/.test(protocol) || !hostname || !/^\/?\d*$/.test(pathname) || search || hash) return undefined;
  return {
    label: `${protocol}//${host}${pathname}`,
    host: hostname.replace(/^\[|\]$/g, ''),
    port: port ? Number(port) : DEFAULT_PORT,
    db: Number(pathname.slice(1)),
    username: decodeURIComponent(username) || undefined,
    password: decodeURIComponent(password) || process.env[PASSWORD_VARIABLE] || undefined,
    tls: protocol === 'rediss:' ? {} : undefined,
  };
}

export function parseAddress(text: string): Address {
  try {
    const address = read(text);
    if (address) return address;
  } catch {
    // The parser's own error quotes the address, password and all.
  }
  throw new InputError(
    '--queue takes an address like redis://host:6379 or rediss://user:password@host:6380/0. ' +
      `Percent-encode any / ? # or % in the password, or put the password in ${PASSWORD_VARIABLE}.`,
  );
}

/** What a server or a library said, safe to show. A server may quote the command that it refuses. */
export function describeFault(error: unknown, { password }: Address): string {
  const { message, code } = error as NodeJS.ErrnoException;
  const text = (message || code || String(error)).replace(/, with args beginning with.*/s, '');
  return (password ? text.replaceAll(password, '***') : text).replace(/\.?\s*$/, '');
}
