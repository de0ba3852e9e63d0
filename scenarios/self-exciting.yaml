version: 1
title: Disasters that make further disasters likelier
notes: >
  The parameters are illustrative. They are fitted to no data and come from no paper. Each disaster raises the
  intensity, a larger one by more, so disasters come in clusters. A scare raises it too, and leaves consumption alone.
economy:
  type: affine
  states:
    intensity:
      drift: { constant: 0.003, intensity: -0.25 }
      variance: { intensity: 0.0025 }
  drift: 0.0252
  variance: 0.0004
  jumps:
    - intensity: { intensity: 1 }
      outcomes: # log changes in consumption, and changes in the states
        - { weight: 0.6, consumption: -0.15, states: { intensity: 0.04 } }
        - { weight: 0.3, consumption: -0.3, states: { intensity: 0.06 } }
        - { weight: 0.1, consumption: -0.5, states: { intensity: 0.08 } }
    - name: scare
      disaster: false
      intensity: 0.1
      outcomes:
        - { states: { intensity: 0.03 } }
sdf:
  type: epstein-zin
  timePreference: 0.012
  riskAversion: 3
  eis: 1
assets:
  equity: { type: levered, leverage: 2.6, drift: 0.045 }
