import { priceModel } from '../../simulate/price/price.js';
import type { PriceRequest } from '../../simulate/price/request.js';
import type { Model } from '../../src/scenario/scenario.js';
import { type Finding, SURELY_SEEN } from '../check.js';
import { approximationIn, atHalfStep, type Context, during, resampled, stepFinding, tableError } from './section.js';

const RESOLUTION = 0.05;
/** Strips beyond this are extrapolated, which is sound only when they have had this long to settle. */
const HORIZON = 60;
/** Importance sampling makes a path worth many, so prices take this share of the scenario's path-years. */
const SHARE = 0.2;
const FEWEST_PATHS = 512;
/** Extrapolating strips errs by a few times the change in their rate of decay. */
const TRUNCATION_MARGIN = 4;

/** A short sample gets short claims, so that the work keeps in step with the scenario's. */
function requestsFor({ economy, scenario, sdf }: Model): PriceRequest[] {
  const { years } = scenario.simulation;
  const longest = Math.min(years, 50);
  const maturities = [...(economy.time === 'yearly' ? [] : [0.25]), 1, Math.min(longest, 10), longest];
  const claims = years < HORIZON ? (['bonds', 'strips'] as const) : undefined;
  const puts = { maturities: [1], claims: [], strikes: [0.8, 1] };
  return [{ maturities, claims, horizon: HORIZON }, ...(sdf.closedForms?.putPrice ? [puts] : [])];
}

/** Yields and implied volatilities restate prices, and are left out. */
async function priced(model: Model, request: PriceRequest, context: Context): Promise<[Finding, boolean][]> {
  const { output, heavy } = await priceModel(model, { ...context, ...request });
  const { paths } = model.scenario.simulation;
  return Object.entries(output.results).flatMap(([name, result]): [Finding, boolean][] => {
    const { value, se = null, closedForm, reason = '', truncationError = 0 } = result;
    if (value === null || /^(bondYield|impliedVolatility)/.test(name)) return [];
    // An option is a share of the price of equity, and is judged on that scale.
    const size = request.strikes ? 1 : Math.abs(closedForm ?? value);
    const isHeavy = request.strikes ? heavy.length > 0 : heavy.includes(name);
    const tail = isHeavy ? { reason: 'a few paths carry the price', factor: 10 } : undefined;
    const finding: Finding = {
      name,
      group: 'prices',
      value,
      closedForm: closedForm ?? value,
      se,
      allowance: tableError(model) * size + TRUNCATION_MARGIN * truncationError,
      unseen: (SURELY_SEEN * size) / paths,
      resolution: RESOLUTION * size * (request.strikes ? 0.2 : 1),
      doubt: se === null ? { reason } : tail,
      approximation: /^(bond|strip)/.test(name) ? undefined : approximationIn(model, 'priceDividend'),
    };
    return [[finding, closedForm !== undefined]];
  });
}

/** Every Monte Carlo price against its closed form, or where it has none against a run at half the step. */
export async function priceFindings(given: Model, context: Context): Promise<Finding[]> {
  const { paths, years } = given.scenario.simulation;
  const share = SHARE * Math.max(1, years / HORIZON);
  const model = resampled(given, { paths: Math.max(FEWEST_PATHS, Math.ceil(share * paths)) });
  const [claims, ...options] = requestsFor(model);
  const found = await priced(model, claims, during(context, 0, 0.8));
  const open = found.flatMap(([finding, isKnown]) => (isKnown ? [] : finding));
  const rest = during(context, 0.8, 1);
  for (const request of options) found.push(...(await priced(model, request, rest)));
  const findings = found.flatMap(([finding, isKnown]) => (isKnown ? finding : []));
  if (open.length === 0 || model.economy.time === 'yearly') return findings;

  const halved = await priced(atHalfStep(model), claims, rest);
  return findings.concat(
    halved.flatMap(([fine]) => open.filter(({ name }) => name === fine.name).map((one) => stepFinding(one, fine))),
  );
}
