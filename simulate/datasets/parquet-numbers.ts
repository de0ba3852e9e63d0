import type { ParquetWriter, Writer } from 'hyparquet-writer';
import { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import { snappyCompress } from 'hyparquet-writer/src/snappy.js';
import { toInt64 } from './groups.js';
import type { Field } from './table.js';

type ColumnChunk = ParquetWriter['row_groups'][number]['columns'][number];

/** The bytes tried, to see whether a column repeats itself. Random doubles do not, and are stored as they are. */
const TRIAL_BYTES = 1 << 14;
const WORTHWHILE_RATIO = 0.9;

/** By these a reader skips to the paths that it wants. Random doubles span every group, so they have none. */
function statisticsOf(values: Float64Array): { min_value: bigint; max_value: bigint; null_count: bigint } {
  let least = values[0];
  let most = values[0];
  for (let i = 1; i < values.length; i++) {
    least = Math.min(least, values[i]);
    most = Math.max(most, values[i]);
  }
  return { min_value: BigInt(least), max_value: BigInt(most), null_count: 0n };
}

function writeColumn(writer: Writer, { name, type }: Field, values: Float64Array): ColumnChunk {
  const whole = type === 'integer';
  const { buffer, byteOffset, byteLength } = whole ? toInt64(values) : values;
  const plain = new Uint8Array(buffer, byteOffset, byteLength);
  const trial = plain.subarray(0, TRIAL_BYTES);
  const packs = snappyCompress(trial).length < WORTHWHILE_RATIO * trial.length;
  const page = packs ? snappyCompress(plain) : plain;
  const start = writer.offset;
  writePageHeader(writer, {
    type: 'DATA_PAGE',
    uncompressed_page_size: plain.length,
    compressed_page_size: page.length,
    data_page_header: {
      num_values: values.length,
      encoding: 'PLAIN',
      definition_level_encoding: 'RLE',
      repetition_level_encoding: 'RLE',
    },
  });
  const header = writer.offset - start;
  writer.appendBytes(page);
  return {
    file_offset: BigInt(start),
    meta_data: {
      type: whole ? 'INT64' : 'DOUBLE',
      encodings: ['PLAIN'],
      path_in_schema: [name],
      codec: packs ? 'SNAPPY' : 'UNCOMPRESSED',
      num_values: BigInt(values.length),
      total_uncompressed_size: BigInt(header + plain.length),
      total_compressed_size: BigInt(header + page.length),
      data_page_offset: BigInt(start),
      statistics: whole ? statisticsOf(values) : undefined,
    },
  };
}

/**
 * Adds a row group of numbers with no gaps. A plain page of them is the array's own bytes, which the library would
 * copy three times and then write one value at a time, at a third of this speed.
 */
export function writeNumberGroup(parquet: ParquetWriter, fields: readonly Field[], group: Float64Array[]): void {
  const rows = BigInt(group[0].length);
  const columns = fields.map((field, j) => writeColumn(parquet.writer, field, group[j]));
  const size = columns.reduce((total, { meta_data }) => total + (meta_data?.total_uncompressed_size ?? 0n), 0n);
  parquet.row_groups.push({ columns, total_byte_size: size, num_rows: rows });
  parquet.num_rows += rows;
}
