import { ByteWriter, type ColumnSource, ParquetWriter, type SchemaElement } from 'hyparquet-writer';
import { type GroupColumn, inGroups } from './groups.js';
import { writeNumberGroup } from './parquet-numbers.js';
import { type Append, type Dataset, type Field, METADATA_KEY, type TableWriter } from './table.js';

const TYPES = {
  number: { type: 'DOUBLE' },
  integer: { type: 'INT64' },
  text: { type: 'BYTE_ARRAY', converted_type: 'UTF8' },
} as const;

function schemaElement({ name, type, nullable }: Field): SchemaElement {
  return { name, ...TYPES[type], repetition_type: nullable ? 'OPTIONAL' : 'REQUIRED' };
}

function columnSource({ name, type, nullable }: Field, cells: GroupColumn): ColumnSource {
  if (!(cells instanceof Float64Array)) return { name, data: cells };
  const convert = type === 'integer' ? BigInt : Number;
  // A dictionary would take −0 for 0.
  return {
    name,
    data: Array.from(cells, (value) => (nullable && Number.isNaN(value) ? null : convert(value))),
    encoding: 'PLAIN',
  };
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
      if (fields.every(({ type, nullable }) => type !== 'text' && !nullable)) {
        writeNumberGroup(parquet, fields, columns as Float64Array[]);
      } else {
        const columnData = fields.map((field, j) => columnSource(field, columns[j]));
        await parquet.write({ columnData, rowGroupSize: columns[0].length });
      }
      await flush(columns[0].length);
    },
    async () => {
      await parquet.finish();
      await flush(0);
    },
  );
}
