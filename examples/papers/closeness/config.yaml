# Ahmadi, Mohtashami Borzadaran and Razmkhah (2024): Pitman closeness of weighted variables.
# The paper has no simulation: its tables are integrals, with one analysis here for each row.
title: Pitman closeness of weighted variables

analyses:
  calls: &calls
    kind: closeness
    title: Telephone calls, at the printed weights (Example 1, Table 6)
    data: ../../../data/telephone_calls.csv
    unit: minutes
    baseline: {family: exponential}
    extract: {upper_record: 2, k: 2}
    first: {alpha: 3.5, beta: 0.8, gamma: 2, delta: 2, values: extremes}
    second: {upper_record: 2, k: 2}
    quantile: &quantiles [0.1, 0.25, 0.5, 0.6, 0.75, 0.8, 0.9, 0.95, 0.99]

  calls_fitted:
    <<: *calls
    title: Telephone calls, with the weights fitted (Example 1)
    first: {gamma: 2, delta: 2, fit: [alpha, beta], values: extremes}

  planes:
    kind: closeness
    title: Air conditioning (Example 2)
    data: ../../../data/air_conditioning.csv
    unit: hours
    baseline: {family: exponential, group: 7913}
    first: {gamma: 1.75, group: 7912}
    second: {delta: 1.15, group: 7909}
    target: {}

  ranks_and_mean:
    kind: closeness
    title: The 3rd or the 4th of five, against a mean of five (Section 4)
    baseline: {family: exponential}
    first: {rank: 3, of: 5}
    second: {rank: 4, of: 5}
    same_sample: false
    target: {mean_of: 5}

  # Table 3: a weighted n-th upper k-record against a plain one. It has gamma = k and delta = n.
  record n3 k3 beta1 alpha2: &n3_k3
    kind: closeness
    baseline: {family: exponential}
    quantile: *quantiles
    first: {alpha: 2, beta: 1, gamma: 3, delta: 3}
    second: {upper_record: 3, k: 3}
  record n3 k3 beta1 alpha3: {<<: *n3_k3, first: {alpha: 3, beta: 1, gamma: 3, delta: 3}}
  record n3 k3 beta1 alpha4: {<<: *n3_k3, first: {alpha: 4, beta: 1, gamma: 3, delta: 3}}
  record n3 k3 beta1 alpha5: {<<: *n3_k3, first: {alpha: 5, beta: 1, gamma: 3, delta: 3}}
  record n3 k3 beta2 alpha1: {<<: *n3_k3, first: {alpha: 1, beta: 2, gamma: 3, delta: 3}}
  record n3 k3 beta2 alpha2: {<<: *n3_k3, first: {alpha: 2, beta: 2, gamma: 3, delta: 3}}
  record n3 k3 beta2 alpha3: {<<: *n3_k3, first: {alpha: 3, beta: 2, gamma: 3, delta: 3}}
  record n3 k3 beta2 alpha4: {<<: *n3_k3, first: {alpha: 4, beta: 2, gamma: 3, delta: 3}}
  record n3 k3 beta2 alpha5: {<<: *n3_k3, first: {alpha: 5, beta: 2, gamma: 3, delta: 3}}

  record n4 k3 beta1 alpha2: &n4_k3
    <<: *n3_k3
    first: {alpha: 2, beta: 1, gamma: 3, delta: 4}
    second: {upper_record: 4, k: 3}
  record n4 k3 beta1 alpha3: {<<: *n4_k3, first: {alpha: 3, beta: 1, gamma: 3, delta: 4}}
  record n4 k3 beta1 alpha4: {<<: *n4_k3, first: {alpha: 4, beta: 1, gamma: 3, delta: 4}}
  record n4 k3 beta1 alpha5: {<<: *n4_k3, first: {alpha: 5, beta: 1, gamma: 3, delta: 4}}
  record n4 k3 beta2 alpha1: {<<: *n4_k3, first: {alpha: 1, beta: 2, gamma: 3, delta: 4}}
  record n4 k3 beta2 alpha2: {<<: *n4_k3, first: {alpha: 2, beta: 2, gamma: 3, delta: 4}}
  record n4 k3 beta2 alpha3: {<<: *n4_k3, first: {alpha: 3, beta: 2, gamma: 3, delta: 4}}
  record n4 k3 beta2 alpha4: {<<: *n4_k3, first: {alpha: 4, beta: 2, gamma: 3, delta: 4}}
  record n4 k3 beta2 alpha5: {<<: *n4_k3, first: {alpha: 5, beta: 2, gamma: 3, delta: 4}}

  record n4 k4 beta1 alpha2: &n4_k4
    <<: *n3_k3
    first: {alpha: 2, beta: 1, gamma: 4, delta: 4}
    second: {upper_record: 4, k: 4}
  record n4 k4 beta1 alpha3: {<<: *n4_k4, first: {alpha: 3, beta: 1, gamma: 4, delta: 4}}
  record n4 k4 beta1 alpha4: {<<: *n4_k4, first: {alpha: 4, beta: 1, gamma: 4, delta: 4}}
  record n4 k4 beta1 alpha5: {<<: *n4_k4, first: {alpha: 5, beta: 1, gamma: 4, delta: 4}}
  record n4 k4 beta2 alpha1: {<<: *n4_k4, first: {alpha: 1, beta: 2, gamma: 4, delta: 4}}
  record n4 k4 beta2 alpha2: {<<: *n4_k4, first: {alpha: 2, beta: 2, gamma: 4, delta: 4}}
  record n4 k4 beta2 alpha3: {<<: *n4_k4, first: {alpha: 3, beta: 2, gamma: 4, delta: 4}}
  record n4 k4 beta2 alpha4: {<<: *n4_k4, first: {alpha: 4, beta: 2, gamma: 4, delta: 4}}
  record n4 k4 beta2 alpha5: {<<: *n4_k4, first: {alpha: 5, beta: 2, gamma: 4, delta: 4}}
  record n4 k4 beta3 alpha1: {<<: *n4_k4, first: {alpha: 1, beta: 3, gamma: 4, delta: 4}}
  record n4 k4 beta3 alpha2: {<<: *n4_k4, first: {alpha: 2, beta: 3, gamma: 4, delta: 4}}
  record n4 k4 beta3 alpha3: {<<: *n4_k4, first: {alpha: 3, beta: 3, gamma: 4, delta: 4}}
  record n4 k4 beta3 alpha4: {<<: *n4_k4, first: {alpha: 4, beta: 3, gamma: 4, delta: 4}}

  # Table 4: a weighted r-th failure of n against a plain one. It has alpha = r and gamma = n − r + 1.
  rank n5 r1 beta2 delta3: &rank
    kind: closeness
    baseline: {family: exponential}
    quantile: [0.1, 0.25, 0.5, 0.75, 0.9]
    first: {alpha: 1, beta: 2, gamma: 5, delta: 3}
    second: {rank: 1, of: 5}
  rank n5 r1 beta3 delta2:
    <<: *rank
    first: {alpha: 1, beta: 3, gamma: 5, delta: 2}
    second: {rank: 1, of: 5}
  rank n5 r3 beta2 delta3:
    <<: *rank
    first: {alpha: 3, beta: 2, gamma: 3, delta: 3}
    second: {rank: 3, of: 5}
  rank n5 r3 beta3 delta2:
    <<: *rank
    first: {alpha: 3, beta: 3, gamma: 3, delta: 2}
    second: {rank: 3, of: 5}
  rank n5 r4 beta2 delta3:
    <<: *rank
    first: {alpha: 4, beta: 2, gamma: 2, delta: 3}
    second: {rank: 4, of: 5}
  rank n5 r4 beta3 delta2:
    <<: *rank
    first: {alpha: 4, beta: 3, gamma: 2, delta: 2}
    second: {rank: 4, of: 5}
  rank n8 r1 beta2 delta3:
    <<: *rank
    first: {alpha: 1, beta: 2, gamma: 8, delta: 3}
    second: {rank: 1, of: 8}
  rank n8 r1 beta3 delta2:
    <<: *rank
    first: {alpha: 1, beta: 3, gamma: 8, delta: 2}
    second: {rank: 1, of: 8}
  rank n8 r7 beta2 delta3:
    <<: *rank
    first: {alpha: 7, beta: 2, gamma: 2, delta: 3}
    second: {rank: 7, of: 8}
  rank n8 r7 beta3 delta2:
    <<: *rank
    first: {alpha: 7, beta: 3, gamma: 2, delta: 2}
    second: {rank: 7, of: 8}
  rank n10 r2 beta2 delta3:
    <<: *rank
    first: {alpha: 2, beta: 2, gamma: 9, delta: 3}
    second: {rank: 2, of: 10}
  rank n10 r2 beta3 delta2:
    <<: *rank
    first: {alpha: 2, beta: 3, gamma: 9, delta: 2}
    second: {rank: 2, of: 10}
  rank n10 r5 beta2 delta3:
    <<: *rank
    first: {alpha: 5, beta: 2, gamma: 6, delta: 3}
    second: {rank: 5, of: 10}
  rank n10 r5 beta3 delta2:
    <<: *rank
    first: {alpha: 5, beta: 3, gamma: 6, delta: 2}
    second: {rank: 5, of: 10}
  rank n10 r7 beta2 delta3:
    <<: *rank
    first: {alpha: 7, beta: 2, gamma: 4, delta: 3}
    second: {rank: 7, of: 10}
  rank n10 r7 beta3 delta2:
    <<: *rank
    first: {alpha: 7, beta: 3, gamma: 4, delta: 2}
    second: {rank: 7, of: 10}
