import type { SimulateOutput } from '../../../simulate/ensemble/finish.js';
import { contrastedRuns, yearlyFans } from '../../../simulate/figures/samples.js';
import { subjectOf } from '../../../simulate/figures/variant.js';
import { isShape, REGRESSION } from '../../format/labels.js';
import type { Section } from '../figure.js';
import { distributionFigure, regressionFigures, type Shown, shownRun } from './distributions.js';
import type { FigureOptions } from './index.js';
import { EXAMPLES, fanFigure, pathFigure } from './paths.js';

const FIRST = ['excessReturn.mean', 'billReturn.mean', 'equityReturn.sd'];

export async function sections({ scenario, results }: SimulateOutput, options: FigureOptions): Promise<Section[]> {
  const subject = await subjectOf(scenario, options);
  const { states } = subject.model.economy;
  const runs = await contrastedRuns(subject);
  const [{ run: own }] = runs;
  if (typeof own === 'string') return [{ title: 'Figures', figures: [{ title: 'Paths and samples', reason: own }] }];

  const shown = runs.flatMap(({ run }): Shown[] => (typeof run === 'string' ? [] : [shownRun(run)]));
  const unrun = runs.flatMap(({ sample, run }) =>
    typeof run === 'string' ? { title: `The sample ${sample}`, reason: run } : [],
  );
  // The index of a discrete state is not a quantity.
  const isIndex = (name: string): boolean => states.some((state) => state.labels && name.split('.')[0] === state.name);
  const isMain = (name: string): boolean => !(isShape(name) || REGRESSION.test(name) || isIndex(name));
  const names = [...new Set([...FIRST, ...Object.keys(results)])].filter(
    (name) => name in results && (options.all || 'observed' in results[name] || isMain(name)),
  );

  const fans = yearlyFans(subject, own, EXAMPLES);
  const stateNames = [...states.map(({ name }) => name), ...Object.keys(subject.model.sdf.states ?? {})];
  const series = ['consumption', 'priceDividend', 'equityReturn', 'billReturn', ...stateNames];
  const labelsOf = (name: string): readonly string[] | undefined => states.find((state) => state.name === name)?.labels;
  const absent = (name: string): string => results[`${name}.mean`]?.reason ?? 'this model has no such series';
  return [
    { title: 'Across samples', figures: [...names.map((name) => distributionFigure(name, shown, results)), ...unrun] },
    {
      title: 'Sample paths',
      figures: series.map((name) => pathFigure(name, fans, labelsOf(name), absent(name))),
    },
    {
      title: 'Fan charts',
      figures: series.filter((name) => !isIndex(name)).map((name) => fanFigure(name, fans, scenario, absent(name))),
    },
    { title: 'Long-horizon regressions', figures: regressionFigures(shown) },
  ];
}
