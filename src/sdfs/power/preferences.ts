export interface PowerPreferences {
  readonly timePreference: number;
  readonly riskAversion: number;
}
