// An approximation of your own: disaster-mc stress wachter-2013 --plugin mean-intensity.mjs --only mean-intensity
export default {
  approximations: [
    {
      name: 'mean-intensity',
      source: 'a common shortcut',
      formula: 'the mean of P/D ≈ P/D at the mean intensity; the premium is proportional to the intensity',
      compare({ scenario: { economy }, exact }) {
        if (economy.type !== 'jump-diffusion' || !economy.disasters) return undefined;
        const { mean } = economy.disasters.intensity;
        return {
          ofModel: { 'priceDividend.mean': () => exact('priceDividend', [mean]) },
          atState: { equityPremium: ([intensity]) => (exact('equityPremium', [mean]) * intensity) / mean },
        };
      },
    },
  ],
};
