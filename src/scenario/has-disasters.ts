import type { Scenario } from './scenario.js';

/** Whether the choice of sample can matter. An economy keeps the fields of its disasters under one of these two keys. */
export function hasDisasters({ economy }: Pick<Scenario, 'economy'>): boolean {
  return Boolean(economy.disasters ?? economy.jumps);
}
