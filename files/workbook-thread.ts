import { parentPort, workerData } from 'node:worker_threads';
import { type CellObject, read, type WorkSheet } from '@e965/xlsx';
import { type Cell, isEmpty, type Row } from './table.js';
import type { WorkbookReply, WorkbookRequest } from './workbook.js';

/** Excel's code for #N/A. Its other errors are faults, and must not pass for missing values. */
const NOT_AVAILABLE = 0x2a;

function cellOf(cell: CellObject | undefined): Cell {
  if (cell?.t === 'e') return cell.v === NOT_AVAILABLE ? '#N/A' : '#ERROR!';
  const value = cell?.v ?? '';
  if (value instanceof Date) return value.toJSON()?.slice(0, 10) ?? '#ERROR!';
  return typeof value === 'number' ? value : String(value).trim();
}

function rowsOf(sheet: WorkSheet): Row[] {
  const data: CellObject[][] = sheet['!data'] ?? [];
  return data
    .flatMap((cells, index) => (cells ? { number: index + 1, cells: Array.from(cells, cellOf) } : []))
    .filter(({ cells }) => !cells.every(isEmpty));
}

const { bytes, sheet } = workerData as WorkbookRequest;
const book = read(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), {
  dense: true,
  cellDates: true,
  cellFormula: false,
  cellHTML: false,
  sheets: sheet,
});
const asked = book.SheetNames.filter((name) => sheet === undefined || name.toLowerCase() === sheet.toLowerCase());
const reply: WorkbookReply = {
  names: book.SheetNames,
  sheets: asked.map((name) => ({ name, rows: rowsOf(book.Sheets[name]) })),
};
parentPort?.postMessage(reply);
