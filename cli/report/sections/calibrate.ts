import type { CalibrateOutput } from '../../../calibrate/calibrate.js';
import { type Refits, refits } from '../../../calibrate/refits.js';
import { labelOf } from '../../format/labels.js';
import { BLUE, type Figure, GREY, INK, plotOrGap, type Section } from '../figure.js';
import { capitalised } from '../units.js';
import type { FigureOptions } from './index.js';

function errorFigure({ targets }: CalibrateOutput): Figure {
  const errors = Object.values(targets).map(({ relativeError }) => relativeError && 100 * relativeError);
  const reach = 1.1 * Math.max(1, ...errors.map((error) => Math.abs(error ?? 0)));
  return {
    title: 'The fit to each target',
    caption: "The model's moment less the observed one, as a share of the observed one.",
    x: { title: 'Relative error (%)', domain: [-reach, reach] },
    y: { title: '', labels: Object.keys(targets).map(labelOf) },
    series: [
      { name: 'observed', colour: GREY, mark: 'vertical', points: [{ x: 0 }] },
      { name: 'model', colour: BLUE, mark: 'points', points: errors.map((x, y) => ({ x, y })) },
    ],
  };
}

function refitFigure(fixed: string, free: string, value: number, { own, points }: Refits): Figure {
  const [across, up] = [fixed, free].map((path) =>
    labelOf(path.replace(/^(sdf|economy|assets)\./, '')).replaceAll(',', ''),
  );
  const curve = points.map(({ value: x, fitted }) => ({ x, y: fitted?.[free] ?? null }));
  // What moves by less than the fit's own precision does not move.
  const rounded = curve.map(({ x, y }) => ({ x, y: y !== null && Math.abs(y / value - 1) < 1e-6 ? value : y }));
  return plotOrGap(
    {
      title: `Fitted ${up} against ${across}`,
      caption: `${free}, fitted again at each value of ${fixed}, wherever every target can be met.`,
      x: { title: capitalised(across) },
      y: { title: capitalised(up) },
      series: [
        { name: 'exact fits', colour: BLUE, mark: 'line', points: rounded },
        { name: 'this fit', colour: INK, mark: 'points', points: [{ x: own, y: value }] },
      ],
    },
    'no other exact fit was found',
  );
}

export async function sections(output: CalibrateOutput, options: FigureOptions): Promise<Section[]> {
  const figures: Figure[] = [];
  for (const fixed of Object.keys(output.admissible)) {
    const again = await refits(output, fixed, options);
    figures.push(...Object.entries(output.results).map(([free, { value }]) => refitFigure(fixed, free, value, again)));
  }
  const reason = 'this needs an exact fit to closed forms, and a parameter named by --range';
  return [
    { title: 'The fit', figures: [errorFigure(output)] },
    {
      title: 'Other exact fits',
      figures: figures.length > 0 ? figures : [{ title: 'Fits along a fixed parameter', reason }],
    },
  ];
}
