import { DuckDBInstance } from '@duckdb/node-api';

const instance = await DuckDBInstance.create(':memory:', { threads: '1', autoinstall_known_extensions: 'false' });
const connection = await instance.connect();

/** A query's result as DuckDB reads it: its columns by name, and their types. */
export async function query(sql) {
  const reader = await connection.runAndReadAll(sql);
  return { columns: reader.getColumnsObjectJS(), types: reader.columnTypes().map(String) };
}
