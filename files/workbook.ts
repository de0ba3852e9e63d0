import { Worker } from 'node:worker_threads';
import { InputError } from '../src/errors.js';
import { listNames, quote } from './names.js';
import type { Row, Table } from './table.js';

export interface WorkbookRequest {
  readonly bytes: Uint8Array;
  readonly sheet?: string;
}

export interface WorkbookReply {
  readonly names: readonly string[];
  readonly sheets: readonly { readonly name: string; readonly rows: readonly Row[] }[];
}

/** Many times what a sound workbook takes on a slow machine. */
const PATIENCE = { milliseconds: 20_000, perByte: 0.02 };

/** The sheets of a workbook, or the one named. */
export async function readWorkbook(bytes: Buffer, path: string, sheet?: string): Promise<Table[]> {
  const { names, sheets } = await parseInThread({ bytes, sheet }, path);
  if (sheet !== undefined && sheets.length === 0) {
    throw new InputError(`${path}: there is no sheet ${quote(sheet)}. Give --sheet one of ${listNames(names)}.`);
  }
  if (sheets.length === 0) throw new InputError(`${path}: the workbook has no sheet. Save it again.`);
  return sheets.map(({ name, rows }) => ({ place: `${path}, sheet ${quote(name)}`, sheet: name, rows: () => rows }));
}

/** The parser runs in a thread that can be stopped, since a damaged file can make it loop or fill its memory. */
function parseInThread(request: WorkbookRequest, path: string): Promise<WorkbookReply> {
  const worker = new Worker(new URL('./workbook-thread.js', import.meta.url), {
    workerData: request,
    execArgv: [],
    stdout: true,
    stderr: true,
  });
  let timer: NodeJS.Timeout;
  return new Promise<WorkbookReply>((resolve, reject) => {
    const refuse = (fault: string): void =>
      reject(new InputError(`${path}: the workbook ${fault}. Open it, and save the sheet that you need as CSV.`));
    const wait = PATIENCE.milliseconds + PATIENCE.perByte * Math.min(request.bytes.length, 1e8);
    timer = setTimeout(() => refuse('takes too long to read, and may be damaged'), wait);
    worker.once('message', resolve);
    worker.once('error', (error: NodeJS.ErrnoException) => {
      if (error.code === 'ERR_WORKER_OUT_OF_MEMORY') refuse('does not fit in memory');
      else
        refuse(/password|encrypt/i.test(error.message) ? 'is locked by a password' : 'is damaged, or of another kind');
    });
  }).finally(() => {
    clearTimeout(timer);
    return worker.terminate();
  });
}
