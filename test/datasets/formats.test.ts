import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { tableFromIPC } from 'apache-arrow';
import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { csvHeader, csvRows } from '#dist/simulate/datasets/csv.js';
import { checkDatasets, datasetFormat, encodeRows, writeDatasets } from '#dist/simulate/datasets/dataset.js';
import { readDatasetMetadata } from '#dist/simulate/datasets/metadata.js';
import { InputError, MachineError } from '#dist/src/errors.js';
import { query } from './duckdb.mjs';

const metadata = { format: 1, version: '0.0.1', scenario: { title: 'Désastre', simulation: { seed: 0.1 } } };
const NUMBERS = [
  { name: 'path', type: 'integer' },
  { name: 'value', type: 'number' },
];
let folder: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'datasets-'));
});
afterEach(() => rmSync(folder, { recursive: true }));

async function write(name, fields, columns, { piece = 10_007, rows = undefined, ...options } = {}) {
  const path = join(folder, name);
  await writeDatasets([{ path, fields, metadata, rows }], options, async ([writeRows]) => {
    for (let start = 0; start <= columns[0].length; start += piece) {
      const part = columns.map((column) => column.slice(start, start + piece));
      await writeRows(encodeRows(datasetFormat(path), fields, part));
    }
  });
  return path;
}

async function read(path) {
  if (!path.endsWith('.arrow')) return (await query(`FROM '${path}'`)).columns;
  const table = tableFromIPC(readFileSync(path));
  return Object.fromEntries(table.schema.names.map((name) => [name, [...table.getChild(name)]]));
}

function numbers(rows) {
  const paths = Float64Array.from({ length: rows }, (_, i) => 9_999_000_000 + Math.floor(i / 60));
  return [paths, paths.map((_, i) => Math.sin(i + 1) * 10 ** ((i % 41) - 20))];
}

const bytesOf = (doubles) => Buffer.from(Float64Array.from(doubles, Number).buffer);

describe.each(['csv', 'csv.gz', 'parquet', 'arrow'])('%s', (format) => {
  test.each([1, 250_001])('%d rows read back with the same doubles', async (rows) => {
    const columns = numbers(rows);
    const { path, value } = await read(await write(`a.${format}`, NUMBERS, columns));
    expect(bytesOf(path).equals(bytesOf(columns[0]))).toBe(true);
    expect(bytesOf(value).equals(bytesOf(columns[1]))).toBe(true);
  });

  test('text, missing cells and extreme doubles read back', async () => {
    const fields = ['text', 'number', 'integer'].map((type) => ({ name: `${type}, "x"`, type, nullable: true }));
    const texts = ['a,b', 'say "é" 災', 'two\nlines', null, ' padded ', 'plain'];
    const doubles = [-0, Number.MIN_VALUE, -Number.MAX_VALUE, null, Number.POSITIVE_INFINITY, 1e21];
    const table = await read(await write(`a.${format}`, fields, [texts, doubles, [1, -2, Number.NaN, 4, null, 0]]));
    expect(Object.keys(table)).toEqual(fields.map(({ name }) => name));
    expect(Object.values(table)).toEqual([texts, doubles, [1n, -2n, null, 4n, null, 0n]]);
  });

  test('a table with no rows is a valid file that holds its metadata', async () => {
    const path = await write(`a.${format}`, NUMBERS, numbers(0));
    expect((await read(path)).value ?? []).toEqual([]);
    expect(await readDatasetMetadata(path)).toEqual(metadata);
  });

  test('a failed run leaves no file, and harms none that it would have replaced', async () => {
    const path = await write(`a.${format}`, NUMBERS, numbers(3));
    const contents = () => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]);
    const before = contents();
    const datasets = [path, join(folder, `b.${format}`)].map((path) => ({ path, fields: NUMBERS, metadata: {} }));
    const failing = writeDatasets(datasets, { force: true }, async ([writeRows]) => {
      await writeRows(encodeRows(format, NUMBERS, numbers(9)));
      throw new Error('interrupted');
    });
    await expect(failing).rejects.toThrow('interrupted');
    await expect(write(`a.${format}`, NUMBERS, numbers(5))).rejects.toThrow(/--force/);
    expect(contents()).toEqual(before);
  });
});

test.each(['csv', 'parquet', 'arrow'])("a %s file's bytes do not depend on how its rows arrive", async (format) => {
  const small = await write(`a.${format}`, NUMBERS, numbers(70_000), { piece: 999 });
  const large = await write(`b.${format}`, NUMBERS, numbers(70_000), { piece: 70_000 });
  expect(readFileSync(small).equals(readFileSync(large))).toBe(true);
});

test("Parquet's statistics let a reader skip to some paths without losing any", async () => {
  const paths = Float64Array.from({ length: 140_000 }, (_, i) => i - 70_000);
  const file = await write('a.parquet', NUMBERS, [paths, paths]);
  const { columns } = await query(`SELECT value FROM '${file}' WHERE path IN (-70000, -4465, -4464, 69999)`);
  expect(columns.value).toEqual([-70_000, -4465, -4464, 69_999]);
  const groups = await query(`SELECT stats_max_value FROM parquet_metadata('${file}') WHERE column_id = 0`);
  expect(groups.columns.stats_max_value).toEqual(['-4465', '61071', '69999']);
});

describe('CSV cells', () => {
  const cells = (type, values) =>
    Buffer.from(csvRows([{ name: 'x', type }], [values], 0, values.length))
      .toString()
      .split('\n')
      .slice(0, -1);

  test('a double has the shortest digits that read back exactly', () => {
    const doubles = fc.oneof(
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.double({ min: -9, max: 9, noNaN: true }),
    );
    fc.assert(
      fc.property(doubles, (value) => {
        const [text] = cells('number', [value]);
        expect(Number(text)).toBe(value);
        if (!Number.isInteger(value)) expect(text).toBe(String(value));
      }),
      { seed: 1, numRuns: 1000 },
    );
  });

  test('the digits are those of String at every size and length, and beside each power of 2 and 10', () => {
    const spread = Array.from({ length: 100_000 }, (_, i) => Math.sin(i + 1) * 10 ** ((i % 19) - 7));
    const short = spread.map((value, i) => Number(value.toPrecision(1 + (i % 17))));
    const powers = Array.from({ length: 60 }, (_, i) => [2 ** (i - 25), Number(`1e${i - 25}`)]).flat();
    const edges = powers.flatMap((power) => [-4, -2, -1, 0, 2, 4].map((step) => power * (1 + step * 2 ** -53)));
    const values = [...spread, ...short, ...edges].filter((value) => !Number.isInteger(value));
    expect(cells('number', values).filter((text, i) => text !== String(values[i]))).toEqual([]);
  });

  test('a column of doubles that starts with whole numbers is not taken for integers', async () => {
    const path = await write('a.csv', NUMBERS, [
      [1, 2],
      [0, 3],
    ]);
    expect((await query(`FROM '${path}'`)).types).toEqual(['BIGINT', 'DOUBLE']);
  });

  test('text cannot become a formula, in a cell or in the header', () => {
    expect(cells('text', ['=1+1', '+1', '-1', '@a', '\t=1', ' =1', 'a;=1', 'a-b', ''])).toEqual([
      "'=1+1",
      "'+1",
      "'-1",
      "'@a",
      `"'\t'=1"`,
      `"' =1"`,
      `"a;'=1"`,
      'a-b',
      '""',
    ]);
    expect(Buffer.from(csvHeader([{ name: '=A1', type: 'number' }])).toString()).toBe("'=A1\n");
  });
});

describe('before writing', () => {
  test.each(['csv', 'parquet'])("a big %s file's size is foretold from its first rows", async (format) => {
    const notices = [];
    const path = await write(`a.${format}`, NUMBERS, numbers(70_000), {
      rows: 14e6,
      onNotice: (text) => notices.push(text),
    });
    const [, megabytes] = notices.join().match(/14,000,000 rows will take about ([\d.]+) MB/);
    expect((megabytes * 1e6) / (200 * readFileSync(path).length)).toBeCloseTo(1, 1);
  });

  test('a dataset that the disk cannot hold is refused', async () => {
    const error = await write('a.csv', NUMBERS, numbers(5), { rows: 1e15 }).catch((error) => error);
    expect(error).toBeInstanceOf(MachineError);
    expect(error.message).toMatch(/a\.csv: .* and the disk has .* free/);
    expect(readdirSync(folder)).toEqual([]);
  });

  test('an unknown ending, a shared name and an existing sidecar are refused', async () => {
    const at = (...names) => checkDatasets(names.map((name) => join(folder, name)));
    await expect(at('a.xlsx')).rejects.toThrow(/\.csv, \.csv\.gz, \.parquet, \.arrow/);
    await expect(at('a.csv', 'a.csv')).rejects.toThrow(/cannot share/);
    writeFileSync(join(folder, 'a.CSV.json'), '');
    await expect(at('a.CSV')).rejects.toThrow(/a\.CSV\.json: the file exists/);
  });
});

describe('metadata that cannot be read', () => {
  async function expectRefusal(name, message) {
    const error = await readDatasetMetadata(join(folder, name)).catch((error) => error);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(name);
    expect(error.message).toMatch(message);
  }

  test.each(['parquet', 'arrow'])('a missing, cut or empty %s file is named, as is a folder', async (format) => {
    await expectRefusal(`a.${format}`, /no such file/);
    const path = await write(`a.${format}`, NUMBERS, numbers(100));
    for (const length of [200, 0]) {
      truncateSync(path, length);
      await expectRefusal(`a.${format}`, /not a whole/);
    }
    mkdirSync(join(folder, `b.${format}`));
    await expectRefusal(`b.${format}`, /not a file/);
  });

  test("another program's Parquet file holds no scenario", async () => {
    writeFileSync(
      join(folder, 'a.parquet'),
      Buffer.from(parquetWriteBuffer({ columnData: [{ name: 'x', data: [1] }] })),
    );
    await expectRefusal('a.parquet', /holds no scenario/);
  });

  test('a CSV whose JSON is missing, damaged or newer says which', async () => {
    const path = await write('a.csv', NUMBERS, numbers(1));
    for (const [text, message] of [
      ['{"for', /damaged/],
      ['null', /no scenario/],
      ['{"format": 2}', /newer/],
    ]) {
      writeFileSync(`${path}.json`, text);
      await expectRefusal('a.csv', message);
    }
    rmSync(`${path}.json`);
    await expectRefusal('a.csv', /a\.csv\.json, which is missing/);
  });
});
