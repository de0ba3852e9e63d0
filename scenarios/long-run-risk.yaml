version: 1
title: Long-run risk with stochastic variance, and rare disasters
notes: >
  The parameters are illustrative. They are fitted to no data and come from no paper. Expected growth has a small,
  lasting part, and one square-root state scales every variance. Bad news on growth tends to come with more variance.
economy:
  type: affine
  states:
    trend: # expected growth, less its mean
      drift: { trend: -0.25 }
      variance: { uncertainty: 0.00003 }
    uncertainty: # variance, as a multiple of its mean
      drift: { constant: 0.15, uncertainty: -0.15 }
      variance: { uncertainty: 0.09 }
  covariances:
    - { between: [trend, uncertainty], value: { uncertainty: -0.0005 } }
  drift: { constant: 0.02, trend: 1 }
  variance: { uncertainty: 0.0004 }
  jumps:
    - intensity: { uncertainty: 0.01 }
      outcomes: # log changes
        - { weight: 0.7, consumption: -0.1, dividend: -0.25 }
        - { weight: 0.3, consumption: -0.2, dividend: -0.5 }
sdf:
  type: epstein-zin
  timePreference: 0.015
  riskAversion: 7.5
  eis: 1.5
assets:
  equity: { type: affine, drift: { constant: 0.025, trend: 3 }, covariance: { uncertainty: 0.0016 } }
