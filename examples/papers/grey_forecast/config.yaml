# Erdinc, Bilgil and Ozturk (2024): the grey model ECFGM(1,1). The paper has no simulation.
title: Fractional grey forecasts

analyses:
  example_a: &example
    kind: forecast
    title: Example A
    data: example_a.csv
    models: [ecfgm]

  example_b:
    <<: *example
    title: Example B
    data: example_b.csv

  # Fitted to 2009–2017, scored on 2018–2020, and continued to 2025.
  wind: &wind
    kind: forecast
    title: Wind energy, at the printed order (Tables 1 and 2)
    data: ../../../data/wind_energy.csv
    unit: Mtoe
    holdout: 3
    horizon: 5
    models: [ecfgm, gm, exgm]
    order: 0.3319

  wind_search:
    <<: *wind
    title: Wind energy, with the order searched for (Figure 5)
    models: [ecfgm]
    order: null
    order_step: 0.0001
    max_order: 2

  wind_cfgm:
    <<: *wind
    title: Wind energy, CFGM (Table 1)
    models: [cfgm]
    order: null

  # The paper's figures for these three models come from the series rounded to one decimal.
  wind_fagm: &rounded
    <<: *wind
    title: Wind energy, rounded, FAGM (Table 1)
    data: wind_energy_rounded.csv
    models: [fagm]
    order: 0.36872

  wind_fagmo:
    <<: *rounded
    title: Wind energy, rounded, FAGMO (Table 1)
    models: [fagmo]
    order: 1.13366

  wind_pfagm:
    <<: *rounded
    title: Wind energy, rounded, PFAGM (Table 1)
    models: [pfagm]
    order: 0.17874

  wind_all:
    <<: *wind
    title: Wind energy, every model beside the plain baselines
    models: null
    order: null
