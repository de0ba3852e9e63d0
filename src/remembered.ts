import { lazy } from './results.js';

/** Computes once for each key, on first use. Keys with the same JSON are one key. */
export function remembered<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<string, () => Value>();
  return (key) => {
    const name = JSON.stringify(key);
    const value = known.get(name) ?? lazy(() => compute(key));
    known.set(name, value);
    return value();
  };
}
