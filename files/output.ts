import { randomBytes } from 'node:crypto';
import { constants, rmSync } from 'node:fs';
import { access, type FileHandle, link, lstat, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError, MachineError } from '../src/errors.js';

export interface OutputOptions {
  /** Replace the file if it exists. */
  readonly force?: boolean;
}

/** A file being written. It has its name only after `commit`. */
export interface OutputFile {
  /** Appends, in the order of the calls. Await it before reusing the bytes. A failure aborts the file. */
  write(content: Uint8Array | string): Promise<void>;
  commit(): Promise<void>;
  /** Removes what was written. It never fails, and does nothing after `commit`, so it suits a `finally`. */
  abort(): Promise<void>;
}

/** Refuses, before any long work, a path that `openOutput` would refuse. */
export async function checkOutput(path: string, options: OutputOptions = {}): Promise<void> {
  await destination(path, options);
}

/** Writes a whole file, or nothing. */
export async function writeOutput(
  path: string,
  content: Uint8Array | string,
  options: OutputOptions = {},
): Promise<void> {
  const file = await openOutput(path, options);
  await file.write(content);
  await file.commit();
}

/** Writes to a hidden neighbour of the file, which takes its name in one step once it is on the disk. */
export async function openOutput(path: string, options: OutputOptions = {}): Promise<OutputFile> {
  const { target, mode } = await destination(path, options);
  const partial = join(dirname(target), `.${basename(target).slice(0, 40)}.${randomBytes(6).toString('hex')}.partial`);
  let handle: FileHandle;
  removeOnExit(partial);
  try {
    handle = await open(partial, 'wx', mode);
  } catch (error) {
    forget(partial);
    throw writeFailure(path, error);
  }

  const abort = async (): Promise<void> => {
    await handle.close().catch(() => {});
    await rm(partial, { force: true }).catch(() => {});
    forget(partial);
  };
  // One failed step fails all that follow it, so a file with a hole is never committed.
  let steps = Promise.resolve();
  const next = (step: () => Promise<void>): Promise<void> => {
    steps = steps.then(step).catch(async (error) => {
      await abort();
      throw writeFailure(path, error);
    });
    return steps;
  };
  return {
    write: (content) => next(() => handle.writeFile(content)),
    commit: () =>
      next(async () => {
        await handle.sync();
        await handle.close();
        await (options.force ? rename(partial, target) : claimName(partial, target));
        await abort();
      }),
    abort,
  };
}

/** Where the bytes go, past any symbolic link, and the permissions of the file that they replace. */
async function destination(path: string, { force }: OutputOptions): Promise<{ target: string; mode?: number }> {
  if (path === '' || /[/\\]$/.test(path))
    throw new InputError(`"${path}" is not the name of a file. Name one to write.`);
  try {
    const existing = await stat(path).catch(unlessMissing);
    if (existing?.isDirectory()) throw new InputError(`${path}: this is a folder. Name a file in it.`);
    if (existing && !existing.isFile()) throw new InputError(`${path}: this is a pipe or a device. Name a file.`);
    if (!force && (await lstat(path).catch(unlessMissing))) throw alreadyExists(path);
    const target = existing ? await realpath(path) : resolve(path);
    await access(dirname(target), constants.W_OK);
    if (existing) await access(target, constants.W_OK);
    return { target, mode: existing && existing.mode & 0o777 };
  } catch (error) {
    throw writeFailure(path, error);
  }
}

function unlessMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT') throw error;
}

/** A hard link fails if the name is taken, where a rename would replace it. Without links, the name is reserved first. */
async function claimName(partial: string, target: string): Promise<void> {
  try {
    await link(partial, target);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') throw error;
    await (await open(target, 'wx')).close();
    await rename(partial, target).catch(async (failure) => {
      await rm(target, { force: true });
      throw failure;
    });
  }
}

const partials = new Set<string>();

function removeOnExit(partial: string): void {
  if (partials.size === 0) process.on('exit', removePartials);
  partials.add(partial);
}

function forget(partial: string): void {
  partials.delete(partial);
  if (partials.size === 0) process.off('exit', removePartials);
}

function removePartials(): void {
  for (const partial of partials) {
    try {
      rmSync(partial, { force: true });
    } catch {
      // The process is ending, and the file's name says that it is not whole.
    }
  }
}

function alreadyExists(path: string): InputError {
  return new InputError(`${path}: the file exists. Add --force to replace it, or choose another name.`);
}

function writeFailure(path: string, error: unknown): Error {
  if (error instanceof InputError || error instanceof MachineError) return error;
  const { code, message } = error as NodeJS.ErrnoException;
  switch (code) {
    case 'EEXIST':
      return alreadyExists(path);
    case 'ENOENT':
    case 'ENOTDIR':
      return new InputError(`${path}: the folder ${dirname(path)} does not exist. Make it, or choose another.`);
    case 'EACCES':
    case 'EPERM':
    case 'EROFS':
      return new InputError(`${path}: you have no permission to write there. Choose another place.`);
    case 'ELOOP':
    case 'ENAMETOOLONG':
    case 'ERR_INVALID_ARG_VALUE':
      return new InputError(`${path.slice(0, 200)}: this is not a usable file name.`);
    case 'ENOSPC':
    case 'EDQUOT':
      return new MachineError(
        `${path}: the disk is full, and nothing was written. Free some space, or write elsewhere.`,
      );
    case 'EFBIG':
      return new MachineError(`${path}: the file is larger than this disk allows, and nothing was written.`);
    default:
      return new MachineError(`${path}: writing failed (${message}), and nothing was written.`);
  }
}
