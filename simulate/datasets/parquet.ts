import { ByteWriter, type ColumnSource, ParquetWriter, type SchemaElement } from 'hyparquet-writer';
import { type GroupColumn, inGroups } from './groups.js';
import { type Append, type Dataset, type Field, METADATA_KEY, type TableWriter } from './table.js';

const TYPES = {
  number: { type: 'DOUBLE' },
  integer: { type: 'INT64' },
  text: { type: 'BYTE_ARRAY', converted_type: 'UTF8' },
} as const;

function schemaElement({ name, type, nullable }: Field): SchemaElement {
  return { name, ...TYPES[type], repetition_type: nullable ? 'OPTIONAL' : 'REQUIRED' };
}

function toBigInts(values: Float64Array): (bigint | null)[] {
  const result = new Array<bigint | null>(values.length);
  for (let i = 0; i < values.length; i++) {
    if (i > 0 && values[i] === values[i - 1]) result[i] = result[i - 1];
    else result[i] = Number.isNaN(values[i]) ? null : BigInt(values[i]);
  }
  return result;
}

/** Only integers get statistics, by which a reader skips to the paths it wants. Random doubles span every group. */
function columnSource({ name, type, nullable }: Field, cells: GroupColumn): ColumnSource {
  const common = { name, offsetIndex: false, statistics: type === 'integer' };
  if (!(cells instanceof Float64Array)) return { ...common, data: cells };
  if (type === 'integer') return { ...common, data: toBigInts(cells), encoding: 'PLAIN' };
  const gaps = nullable && cells.includes(Number.NaN);
  const data = gaps ? Array.from(cells, (value) => (Number.isNaN(value) ? null : value)) : cells;
  return { ...common, data, encoding: 'PLAIN' };
}

export function parquetWriter({ fields, metadata }: Dataset, append: Append): TableWriter {
  const bytes = new ByteWriter();
  const parquet = new ParquetWriter({
    writer: bytes,
    schema: [{ name: 'root', num_children: fields.length }, ...fields.map(schemaElement)],
    kvMetadata: [{ key: METADATA_KEY, value: JSON.stringify(metadata) }],
  });
  const flush = async (rows: number): Promise<void> => {
    await append(bytes.getBytes(), rows);
    bytes.index = 0;
  };
  return inGroups(
    fields,
    async (columns) => {
      const columnData = fields.map((field, j) => columnSource(field, columns[j]));
      // A page size of zero makes each column of a group one page.
      await parquet.write({ columnData, rowGroupSize: columns[0].length, pageSize: 0 });
      await flush(columns[0].length);
    },
    async () => {
      await parquet.finish();
      await flush(0);
    },
  );
}
