version: 1
title: The equity premium puzzle (Mehra and Prescott 1985)
economy:
  type: chain
  states:
    - { name: low, growth: -0.018 }
    - { name: high, growth: 0.054 }
  transitions:
    - [0.43, 0.57]
    - [0.57, 0.43]
sdf: # one point of the paper's scan over discount factors below 1 and risk aversions up to 10
  type: power
  discountFactor: 0.99
  riskAversion: 2
simulation: { years: 90 }
observed: # United States, 1889-1978
  billReturn.mean: 0.008
  equityReturn.mean: 0.0698
  excessReturn.mean: 0.0618
