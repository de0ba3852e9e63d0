import {
  bestDisappointment,
  CURVATURE,
  DISAPPOINTMENT,
  histogram,
  lowest,
  MOMENTS,
  MOST_CURVATURE,
  momentsAt,
  singleSize,
  type ValleyPoint,
  valley,
} from './dolmas-model.js';
import { HISTOGRAM, SINGLE_SIZE, TABLE_9, TABLE_11 } from './dolmas-tables.js';
import { dolmasText } from './dolmas-text.js';
import { type Allowance, type Figure, figure, rounding } from './figure.js';
import type { Paper } from './paper.js';
import { type PrintedRow, rowFigures } from './printed-table.js';
import type { Settings, Workbench } from './workbench.js';

const SOLVER_TOLERANCE = rounding(
  0.02,
  "Within 0.02 points. The likely cause is the tolerance of the paper's solver: the gaps have no common sign, and appear only where the certainty equivalent enters the discount factor.",
);

/** Tables 2 to 5. Their moments agree to the digit only at the unrounded best θ. */
export async function singleSizeTables(bench: Workbench): Promise<Figure[]> {
  const best = new Map<string, number>();
  const figures: Figure[] = [];
  for (const row of SINGLE_SIZE) {
    const set = singleSize(Number(row.p));
    const isGiven = 'θ' in row;
    if (!isGiven && !best.has(row.p)) best.set(row.p, await bestDisappointment(bench, set));
    const weight = isGiven ? Number(row.θ) : best.get(row.p);
    const ours = { 'best θ': weight, ...(await momentsAt(bench, { ...set, [DISAPPOINTMENT]: weight })) };
    figures.push(...rowFigures(row.place, `p ${row.p}${isGiven ? `, θ ${row.θ}` : ''}`, row, ours));
  }
  return figures;
}

/** A line of Tables 8 and 10, with the floor of its loss. */
interface Line {
  readonly row: PrintedRow;
  readonly set: Settings;
  readonly floor: readonly ValleyPoint[];
}

async function searchLines(bench: Workbench): Promise<Line[]> {
  const lines: Line[] = [];
  for (const row of HISTOGRAM) {
    const set = histogram(Number(row.p), Number(row.b), Number(row.eis));
    lines.push({ row, set, floor: await valley(bench, set) });
    bench.run.onProgress?.(lines.length / (HISTOGRAM.length + 1));
  }
  return lines;
}

function at({ floor }: Line, disappointment: number): ValleyPoint {
  return floor.find((point) => point.disappointment === disappointment) ?? { ...floor[0], curvature: Number.NaN };
}

/** Tables 8 to 11, and what the text says of the grid. */
async function histogramTables(bench: Workbench): Promise<Figure[]> {
  const figures: Figure[] = [];
  const allowance = (quantity: string): Allowance | undefined => (quantity in MOMENTS ? SOLVER_TOLERANCE : undefined);
  const add = async (
    place: string,
    name: string,
    row: PrintedRow,
    set: Settings,
    point: ValleyPoint,
  ): Promise<void> => {
    const { disappointment, curvature } = point;
    const moments = await momentsAt(bench, { ...set, [DISAPPOINTMENT]: disappointment, [CURVATURE]: curvature });
    const ours = { 'best θ': disappointment, 'best α': curvature, ...moments };
    figures.push(...rowFigures(place, name, row, ours, allowance));
  };

  const lines = await searchLines(bench);
  const addLines = async (place: string): Promise<Line[]> => {
    const table = lines.filter(({ row }) => row.place === place);
    for (const { row, set, floor } of table) await add(place, `p ${row.p}, b ${row.b}`, row, set, lowest(floor));
    return table;
  };
  const { 4: line5, 6: line7 } = await addLines('Table 8');
  const observed = bench.scenario().observed ?? {};
  const misses = Object.entries(MOMENTS).flatMap(([label, name]) =>
    figures
      .filter(({ quantity }) => quantity === label)
      .map(({ ours }) => Math.abs(Number(ours) - 100 * observed[name])),
  );
  for (const row of TABLE_9) await add('Table 9', `θ ${row.θ}`, row, line5.set, at(line5, Number(row.θ)));
  await addLines('Table 10A');
  const { set, floor } = (await addLines('Table 10B'))[4];
  for (const row of TABLE_11)
    await add('Table 11', `β ${row.β}`, row, { ...set, 'sdf.discountFactor': Number(row.β) }, lowest(floor));

  const interior = line7.floor
    .filter(({ curvature }) => curvature > 0 && curvature < MOST_CURVATURE)
    .map(({ disappointment }) => disappointment);
  const loose = rounding(0.1, 'The text gives only the order of the largest misses, 0.7 to 0.8.');
  return [
    ...figures,
    figure('Section 4.2.1', 'largest miss of the data in Table 8 (%)', '0.8', Math.max(...misses), loose),
    figure('Section 4.2.2', 'lowest θ at which α is inside its bounds, line 7', '1.9', Math.min(...interior)),
    figure('Section 4.2.2', 'highest θ at which α is inside its bounds, line 7', '2.4', Math.max(...interior)),
    figure('Footnote 27', 'best α at θ = 1.4', '5.0', at(line5, 1.4).curvature),
    figure('Footnote 27', 'best α at θ = 2.1', '0.0', at(line5, 2.1).curvature),
  ];
}

export const dolmas: Paper = {
  name: 'dolmas-2015',
  title: 'Dolmas (2015): disappointment aversion',
  notes: [
    'Moments are exact, for samples without disasters. Rf is the return on the bill and Rd that on equity. The best θ and α minimise the sum of squared relative errors in the four moments, and the moments are ours at our own best values.',
    "In Tables 3 to 5, θ is any number from 0 to 3. In Tables 8 to 10, every line searches all 1,581 points of the paper's grid, passing over those with no finite utility or price. The EIS is 0.1 in Tables 8 and 9, 1 in 10A, and 1.5 in 10B and 11.",
  ],
  leftOut: [
    { place: 'Table 10B, lines 6 and 7', entries: 8, reason: 'Our copy of the paper ends the panel at line 5.' },
    { place: 'Figures 1 and 2', entries: 2, reason: 'They plot curves, and print no numbers.' },
  ],
  cost: 10,
  figures: async (bench) => [
    ...(await singleSizeTables(bench)),
    ...(await histogramTables(bench)),
    ...(await dolmasText(bench)),
  ],
};
