import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../src/errors.js';

/** The files that a path names, where `*` in its last part stands for any text. Windows' shells leave that to us. */
export function matchingFiles(path: string): string[] {
  if (!basename(path).includes('*') || existsSync(path)) return [path];
  const pieces = basename(path).split(/\*+/);
  const pattern = new RegExp(`^(?!\\.)${pieces.map((piece) => piece.replace(/\W/g, '\\$&')).join('.*')}$`);
  const folder = dirname(path);
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => pattern.test(name)) : [];
  if (names.length === 0) throw new InputError(`${path}: no file matches. Check the name and the folder.`);
  return names.sort().map((name) => join(folder, name));
}
