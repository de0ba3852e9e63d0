import * as arrow from 'apache-arrow';
import { free } from '../jobs/buffers.js';
import { type GroupColumn, inGroups, toInt64 } from './groups.js';
import { type Append, type Dataset, type Field, METADATA_KEY, type TableWriter } from './table.js';

const TYPES = { number: new arrow.Float64(), integer: new arrow.Int64(), text: new arrow.Utf8() };

/** Arrow's own sink queues without bound. This one keeps a batch's bytes until they are taken. */
class HeldBytes extends arrow.AsyncByteQueue {
  readonly parts: Uint8Array[] = [];

  override write(bytes: Uint8Array): void {
    this.parts.push(bytes);
  }
}

/** A bit for each cell, set where it is present. */
function presence(values: Float64Array): Uint8Array {
  const bits = new Uint8Array(Math.ceil(values.length / 8));
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) bits[i >> 3] |= 1 << (i & 7);
  return bits;
}

function columnData({ type, nullable }: Field, cells: GroupColumn): arrow.Data {
  if (!(cells instanceof Float64Array)) return arrow.vectorFromArray(cells, TYPES.text).data[0];
  const common = { length: cells.length, nullBitmap: nullable ? presence(cells) : undefined };
  return type === 'integer'
    ? arrow.makeData({ ...common, type: TYPES.integer, data: toInt64(cells) })
    : arrow.makeData({ ...common, type: TYPES.number, data: cells });
}

/** Writes Arrow's IPC file format, which is also Feather version 2. */
export function arrowWriter({ fields, metadata }: Dataset, append: Append): TableWriter {
  const schema = new arrow.Schema(
    fields.map(({ name, type, nullable = false }) => new arrow.Field(name, TYPES[type], nullable)),
    new Map([[METADATA_KEY, JSON.stringify(metadata)]]),
  );
  const type = new arrow.Struct(schema.fields);
  const bytes = new HeldBytes();
  const writer = new arrow.RecordBatchFileWriter().reset(bytes, schema);
  const flush = async (rows: number): Promise<void> => {
    const batch = Buffer.concat(bytes.parts.splice(0));
    await append(batch, rows);
    free(batch);
  };
  return inGroups(
    fields,
    (columns) => {
      const { length } = columns[0];
      const children = fields.map((field, j) => columnData(field, columns[j]));
      writer.write(new arrow.RecordBatch(schema, arrow.makeData({ type, length, children })));
      return flush(length);
    },
    () => {
      writer.close();
      return flush(0);
    },
  );
}
