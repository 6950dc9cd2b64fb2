# Cárcamo et al. (2024): Birnbaum-Saunders additive regression. The paper's δ is `precision`.
# It has no simulation and does not print its data, so its steps are followed on invented data like them.
title: Birnbaum-Saunders additive regression

analyses:
  pollution: &pollution
    kind: regression
    title: Fine particles by coarse particles and wind (Section 5, invented data)
    data: invented_pollution.csv
    family: birnbaum_saunders
    response: pm25
    link: identity
    linear: [pm10]
    smooth: [wind]
    smoothing: aic
    intervals: [wald]

  pollution_linear:
    <<: *pollution
    title: The same with wind as a straight line (invented data)
    linear: [pm10, wind]
    smooth: null
    smoothing: null
