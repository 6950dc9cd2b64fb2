# Ruidas, Mukherjee, Choudhury, Maiti and Adhya (2024): the BMOPPE family. The paper's θ is `rate`.
title: The BMOPPE family

analyses:
  relief: &relief
    kind: life
    title: Relief times (Tables 4 and 7)
    data: ../../../data/relief_times.csv
    unit: minutes
    families: [bmoppe, akash, lindley, exponential, gamma]
    coefficients: [0, 0.1, 1]
    estimators: [mle, umvue]
    times: [2]

  relief_length_biased:
    <<: *relief
    title: Relief times, length-biased Lindley (Table 4)
    families: [bmoppe]
    coefficients: [0, 0.5, 2]

  relief_moment_exponential:
    <<: *relief
    title: Relief times, moment exponential (Table 4)
    families: [bmoppe]
    coefficients: [0, 1]

  # Table 5 has its first two rows from the halved lives, and the rest from the whole ones.
  bearings_halved: &bearings
    kind: life
    title: Ball bearings, lives halved (Tables 5 and 7)
    data: bearings_halved.csv
    families: [bmoppe, sujatha]
    coefficients: [0.2, 0.1, 1]
    estimators: [mle, umvue]
    times: [30]

  bearings:
    <<: *bearings
    title: Ball bearings, lives as measured (Table 5)
    data: ../../../data/ball_bearings.csv
    unit: million revolutions
    families: [bmoppe, akash, lindley, gamma, weibull, exponential]
    times: [60]

  # The paper's text gives neither the sizes nor the number of samples.
  errors:
    kind: study
    title: Mean squared errors of the density and the share failed (Figure 3)
    of: {kind: life, estimators: [mle, umvue], intervals: [wald], b_lives: [], times: [2]}
    truth: {family: bmoppe}
    quantities: [density, failure_probability]
    samples: 1000
    grid:
      truth:
        - {rate: 1.05, coefficients: [0, 0.1, 1]}
        - {rate: 1.5, coefficients: [0.01, 0.02, 4]}
        - {rate: 0.09, coefficients: [0.2, 0.1, 1]}
      n: [5, 10, 20, 50]
