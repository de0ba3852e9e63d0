import type { ListOutput } from '../../src/scenario/catalogue.js';
import { formatCount, formatShare } from './digits.js';
import type { Page } from './page.js';

export function listPage({ scenarios, economies, sdfs, sizes }: ListOutput): Page {
  const sections: [string, string[][]][] = [
    ['Scenarios', scenarios.map(({ name, title, economy, sdf }) => [name, `${title}: ${economy}, ${sdf}`])],
    ['Economies', economies.map(({ name, summary, sdfs }) => [name, `${summary}. SDFs: ${sdfs.join(', ')}`])],
    ['SDFs', sdfs.map(({ name, summary }) => [name, summary])],
    [
      'Disaster sizes',
      sizes.map(({ name, count, mean }) => [name, `${formatCount(count, 'size')}, mean fall ${formatShare(mean)}`]),
    ],
  ];
  return {
    headings: [],
    tables: sections.map(([title, rows]) => ({ head: [title, ''], rows, prose: true })),
    notes: ['To start from a scenario: disaster-mc show wachter-2013 > my.yaml'],
  };
}
