version: 1
title: External habit (Campbell and Cochrane 1999)
notes: Run it with --plugin habit.mjs. The discount factor gives the paper's risk-free rate of about 0.94%.
economy:
  type: jump-diffusion
  drift: 0.0190125 # mean log growth of 1.89%, plus half the variance
  volatility: 0.015
sdf:
  type: habit
  discountFactor: 0.895
  curvature: 2
  persistence: 0.87
simulation: { paths: 10000 }
