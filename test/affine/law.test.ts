import { expect, test } from 'vitest';
import { modelOf, TANGLED } from './economies.js';

const intensity = (reversion, mean, volatility) => ({
  states: {
    intensity: {
      drift: { constant: reversion * mean, intensity: -reversion },
      variance: { intensity: volatility ** 2 },
    },
  },
  jumps: [{ intensity: { intensity: 1 }, outcomes: [{ consumption: -0.3 }] }],
});

test("a square-root intensity has the chance of no disaster, and the mean given none, of Wachter's economy", () => {
  const forms = modelOf(intensity(0.08, 0.0355, 0.067)).economy.closedForms('no-disaster', 60);
  // Cox, Ingersoll and Ross's (1985) bond, averaged over the Gamma law.
  const [k, s, mean] = [0.08, 0.067 ** 2, 0.0355];
  const zeta = Math.sqrt(k * k + 2 * s);
  const denominator = (t) => (zeta + k) * Math.expm1(zeta * t) + 2 * zeta;
  const slope = (t) => (-2 * Math.expm1(zeta * t)) / denominator(t);
  const scale = s / (2 * k);
  const base = (2 * zeta * Math.exp(((k + zeta) * 60) / 2)) / denominator(60) / (1 - scale * slope(60));
  expect(forms.noDisasterProbability()).toBeCloseTo(base ** (mean / scale), 10);
  const means = Array.from({ length: 60 }, (_, t) => mean / (1 - scale * (slope(t + 1) + slope(59 - t))));
  expect(forms['intensity.mean']()).toBeCloseTo(means.reduce((a, b) => a + b) / 60, 11);
  expect([forms['disasters.mean'](), forms['disasters.sd']()]).toEqual([0, 0]);
});

test("Hawkes's process has its known mean and variance of counts", () => {
  const [decay, rise, base] = [1, 0.6, 0.1];
  const forms = modelOf({
    states: { h: { drift: { constant: decay * base, h: -decay } } },
    jumps: [{ intensity: { h: 1 }, outcomes: [{ consumption: -0.1, states: { h: rise } }] }],
  }).economy.closedForms('population', 60);
  const net = decay - rise;
  const rate = (base * decay) / net;
  const ratio = (decay / net) ** 2;
  expect(forms['disasters.mean']()).toBeCloseTo(rate, 9);
  expect(forms['disasters.sd']() ** 2).toBeCloseTo(rate * (ratio + ((ratio - 1) * Math.expm1(-net)) / net), 9);
  expect(forms['h.autocorrelation']()).toBeCloseTo(Math.exp(-net), 9);
});

const gaussians = {
  x: { drift: { constant: 0.01, x: -0.3, y: 0.2 }, variance: 0.01 },
  y: { drift: { y: -0.1 }, variance: 0.02 },
};

test.each([
  ['one square-root state', intensity(0.1, 0.1, 0.5)],
  ['correlated Gaussian states', { states: gaussians, covariances: [{ between: ['x', 'y'], value: -0.01 }] }],
  ['both kinds', { states: { ...gaussians, ...intensity(0.1, 0.1, 0.5).states } }],
])('the rule for the stationary law of %s has the moments that the transform gives', (_, parameters) => {
  const { economy } = modelOf(parameters);
  const forms = economy.closedForms('population', 60);
  const { points, weights } = economy.stationaryLaw();
  const average = (f) => points.reduce((total, point, k) => total + weights[k] * f(point), 0);
  economy.states.forEach(({ name, typical, range, cdf }, i) => {
    expect(typical).toBeCloseTo(forms[`${name}.mean`](), 9);
    expect(average((point) => point[i])).toBeCloseTo(typical, 9);
    expect(Math.sqrt(average((point) => (point[i] - typical) ** 2))).toBeCloseTo(forms[`${name}.sd`](), 8);
    expect(cdf(range[1])).toBeCloseTo(0.995, 6);
  });
});

test('a law that is not known is said to be so', () => {
  const { economy } = modelOf(TANGLED);
  expect(() => economy.stationaryLaw()).toThrow(/simulate gives the average/);
  expect(economy.states.map(({ cdf }) => cdf)).toEqual([undefined, undefined, undefined]);
  expect(economy.states.map(({ bounds }) => bounds[0])).toEqual([0, 0, -Infinity]);
});

test('with disasters off the states keep their law, even where disasters move them', () => {
  const { economy } = modelOf(TANGLED);
  const [off, population] = ['disasters-off', 'population'].map((sample) => economy.closedForms(sample, 60));
  expect(off['risk.sd']()).toBeCloseTo(population['risk.sd'](), 10);
  expect(off['disasters.mean']()).toBe(0);
});
