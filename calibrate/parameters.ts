import { InputError } from '../src/errors.js';
import { numbersIn, segments } from '../src/scenario/fields.js';
import { grouped } from '../src/scenario/numbers.js';
import type { Scenario } from '../src/scenario/scenario.js';
import { shortened, spelledAs, suggestion } from '../src/scenario/spelling.js';
import type { Axis } from './search/objective.js';
import { gridSize } from './search/points.js';

export interface FreeParameter extends Axis {
  readonly path: string;
}

const MOST_GRID_POINTS = 1e6;

/** Every number of the model, by its path. */
export function parameterValues({ economy, sdf, assets }: Scenario): Map<string, number> {
  return new Map(numbersIn({ economy, sdf, assets }, '', true));
}

/** The known path that a flag means. */
export function pathNamed(given: string, known: readonly string[], flag: string, fault: string): string {
  const path = spelledAs(segments(given).join('.'), known);
  if (path === undefined) throw new InputError(`${flag} ${shortened(given)}: ${fault}. ${suggestion(given, known)}`);
  return path;
}

/** The parameters of `calibration`, each starting from its value in the scenario. */
export function freeParameters(scenario: Scenario, grid: Readonly<Record<string, number>> = {}): FreeParameter[] {
  const bounds = Object.entries(scenario.calibration ?? {});
  if (bounds.length === 0) {
    throw new InputError(
      'no parameter is free. List each with its bounds, as in `sdf.riskAversion: [1, 10]`, or add --set "calibration.sdf.riskAversion=[1,10]".',
      'calibration',
    );
  }
  const paths = bounds.map(([path]) => path);
  const steps = new Map(
    Object.entries(grid).map(([given, step]) => {
      if (!(step > 0 && step < Infinity))
        throw new InputError(`--grid ${shortened(given)}: the step must be above zero.`);
      return [pathNamed(given, paths, '--grid', 'is not in calibration, which gives a grid its ends'), step];
    }),
  );
  const values = parameterValues(scenario);
  const parameters = bounds.map(([path, [low, high]]) => ({
    path,
    low,
    high,
    start: values.get(path),
    step: steps.get(path),
  }));
  const wide = parameters.find(({ low, high, step = 0 }) => step > (high - low) * (1 + 1e-9));
  if (wide)
    throw new InputError(`--grid ${wide.path}: the step is wider than the bounds, ${wide.low} to ${wide.high}.`);
  const points = parameters.reduce((product, parameter) => product * gridSize(parameter), 1);
  if (points > MOST_GRID_POINTS) {
    throw new InputError(`--grid: ${grouped(points)} points are past the limit of 1,000,000. Take longer steps.`);
  }
  return parameters;
}
