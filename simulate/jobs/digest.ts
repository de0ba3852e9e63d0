import type { RunOptions } from './job.js';
import { readPlugin } from './machine.js';

async function sha256(text: string): Promise<string> {
  const hash = new Uint8Array(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text)));
  return Array.from(hash, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

function sortKeys(_: string, value: unknown): unknown {
  if (typeof value === 'function') return String(value);
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** A fingerprint of some JSON, whatever its layout and the order of its keys. */
export function digest(value: unknown): Promise<string> {
  return sha256(JSON.stringify(value, sortKeys));
}

/** A fingerprint of each plug-in's file, wherever it is kept and whatever its line endings. */
export function pluginDigests(plugins: RunOptions['plugins'] = []): Promise<string[]> {
  return Promise.all(
    plugins.map(async (plugin) => {
      if (typeof plugin === 'string') return sha256((await readPlugin(plugin)).replaceAll('\r\n', '\n'));
      // An object has no file. Its name and the text of its function are the most that can be compared.
      return digest('create' in plugin ? [plugin.name, plugin.create] : null);
    }),
  );
}
