import { methodsOf } from '../../../simulate/figures/curves.js';
import { yearOptions } from '../../../simulate/figures/options.js';
import { orReason, subjectOf } from '../../../simulate/figures/variant.js';
import type { PriceOutput } from '../../../simulate/price/price.js';
import type { SolveOutput } from '../../../src/scenario/solve.js';
import { stateAt } from '../../../src/scenario/state-at.js';
import type { Section } from '../figure.js';
import { stateFigures } from './against-state.js';
import type { FigureOptions } from './index.js';
import { densityFigure, outcomeFigures, smileFigure } from './state-prices.js';
import { termFigures } from './term-structure.js';

export async function sections(output: SolveOutput | PriceOutput, options: FigureOptions): Promise<Section[]> {
  const subject = await subjectOf(output.scenario, options);
  const { model } = subject;
  const state = stateAt(model, output.at);
  const simulated = output.command === 'price' ? output.results : {};
  const year = await orReason(() => yearOptions(subject, output.at));
  return [
    { title: 'Against the state', figures: stateFigures(await methodsOf(subject), state, simulated) },
    { title: 'Term structures', figures: termFigures(model, state, Object.keys(output.results), simulated) },
    {
      title: 'State prices and options',
      figures: [...outcomeFigures(model, state), densityFigure(year), smileFigure(simulated, year)],
    },
  ];
}
