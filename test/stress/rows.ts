import { expect } from 'vitest';

/** The one row of an approximation and a quantity, at a point if one is given. */
export function rowOf(rows, approximation, quantity, point = {}) {
  const found = rows.filter(
    (row) =>
      row.approximation === approximation &&
      (quantity === undefined || row.quantity === quantity) &&
      Object.entries(point).every(([name, value]) => row.parameters[name] === value),
  );
  expect(found).toHaveLength(1);
  return found[0];
}

/** A value agrees with a table's entry to the digits that the entry has. */
export function expectPrinted(value, printed) {
  const decimals = printed.split('.')[1]?.length ?? 0;
  expect(Math.abs(value - Number(printed)), `${value} against ${printed}`).toBeLessThanOrEqual(0.5 * 10 ** -decimals);
}
