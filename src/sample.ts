export const SAMPLES = ['population', 'no-disaster', 'drop-disaster-years', 'disasters-off'] as const;

/** Which histories are observed. Prices reflect the full disaster risk under all four. */
export type Sample = (typeof SAMPLES)[number];
