export interface ShortfallPreferences {
  readonly timePreference: number;
  readonly riskAversion: number;
  readonly shortfallAversion: number;
}
