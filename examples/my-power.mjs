// Power utility, with no closed form: log M = −timePreference dt − riskAversion Δlog C.
export default {
  name: 'my-power',
  parameters: { timePreference: 0.02, riskAversion: 3 },
  create: ({ timePreference, riskAversion }) => ({
    logIncrement({ size, dt, logGrowth }, out) {
      for (let i = 0; i < size; i++) out[i] = -timePreference * dt - riskAversion * logGrowth[i];
    },
  }),
};
