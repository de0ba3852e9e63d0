export interface TiltPreferences {
  readonly timePreference: number;
  readonly riskAversion: number;
  /** Beliefs weigh each outcome by exp(−tailAversion × log growth). */
  readonly tailAversion: number;
}
