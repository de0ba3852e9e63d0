export interface RecursivePreferences {
  readonly timePreference: number;
  readonly riskAversion: number;
  /** The elasticity of intertemporal substitution. */
  readonly eis: number;
}
