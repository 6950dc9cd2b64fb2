# Lingappaiah: totals of Weibull lives by a Laguerre series.
# The paper prints no numbers, so the data and the study's design are invented.
title: Weibull totals by a Laguerre series

analyses:
  one_sided: &batches
    kind: compare
    title: The paper's test and prediction (invented data)
    data: ../../../data/weibull_batches.csv
    unit: hours
    model: weibull_totals
    shape: 2
    order: 4
    sided: one
    predict: 5
    predict_from: [A, C]
    prior: {shape: 1, scale: 1}

  two_sided:
    <<: *batches
    title: A two-sided test, and a prior free of the unit (invented data)
    sided: two
    prior: {shape: 0, scale: 0}

  # Checks the critical values and the power that the first analysis computes.
  size_and_power:
    kind: study
    title: Size and power of the one-sided test
    of: {kind: compare, model: weibull_totals, order: 4, sided: one}
    truth: {family: weibull, shape: 2}
    n: 5
    quantities: [equal_scales]
    samples: 4000
    grid:
      - {name: alike, truth: {scale: [1, 1, 1]}}
      - {name: twice the life, truth: {scale: [1, 2, 1]}}
      - {name: half the life, truth: {scale: [1, 0.5, 1]}}
