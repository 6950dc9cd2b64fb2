# Zhu, Ng and Chan (2024): robust estimates of component life from the lives of systems.
# The paper's a is scale, b is shape and α is tuning. full.yaml brings the studies to the paper's size.
title: Component life from the lives of systems

analyses:
  original: &example
    kind: components
    title: Ten systems (Table 5)
    data: ../../../data/system_lifetimes.csv
    signature: &system_1 [1/4, 1/4, 1/2, 0]
    estimators: &estimators [mle, mde_system, mde_component, mde_kernel]
    tuning: &tuning [0.01, 0.1, 0.25, 0.5, 0.75, 0.9]
    replicates: 250

  contaminated:
    <<: *example
    title: Ten systems, one of them an outlier (Table 6)
    data: ../../../data/system_lifetimes_contaminated.csv

  standard_errors: &errors
    kind: study
    title: Standard errors (Table 2)
    of: {kind: components, signature: *system_1, tuning: *tuning, bootstrap: true, b_lives: []}
    truth: {shape: 2, scale: 3}
    n: 50
    quantities: [scale, shape]
    samples: 500
    replicates: 99

  bootstrap_size:
    <<: *errors
    title: The scatter of the bootstrap's standard error (Figure 6)
    of: {kind: components, signature: *system_1, tuning: [0.5], bootstrap: true, b_lives: []}
    samples: 200
    grid: {replicates: [25, 50, 100, 250, 500]}

  coverage_longer: &coverage
    <<: *errors
    title: Coverage with long-lived outliers (Tables 3 and 4)
    # Its figures show that the paper has 2, 5 or 7 outliers in every sample, and stops at failure 47.
    contamination: &longer {share: 0, fixed: true, scale: 9}
    samples: 200
    grid: &cells
      censoring: [null, {failures: 47}]
      contamination: [{share: 0}, {share: 0.05}, {share: 0.1}, {share: 0.15}]

  coverage_shorter:
    <<: *coverage
    title: Coverage with short-lived outliers (Tables 3 and 4)
    truth: {shape: 2, scale: 9}
    contamination: &shorter {share: 0, fixed: true, scale: 3}
    seed: 2

  efficiency_1_longer: &efficiency
    kind: study
    title: Efficiency, system I with long-lived outliers (Figure 2)
    of: &method
      kind: components
      signature: *system_1
      estimators: *estimators
      tuning: *tuning
      bootstrap: false
      b_lives: []
    truth: {shape: 2, scale: 3}
    contamination: *longer
    n: 50
    quantities: [mean_life]
    samples: 300
    grid: *cells

  efficiency_1_shorter: &efficiency_shorter
    <<: *efficiency
    title: Efficiency, system I with short-lived outliers (Figure 3)
    truth: {shape: 2, scale: 9}
    contamination: *shorter

  efficiency_2_longer:
    <<: *efficiency
    title: Efficiency, system II with long-lived outliers (Figure 4)
    of: &system_2 {<<: *method, signature: [0, 1/2, 1/4, 1/4]}

  efficiency_2_shorter:
    <<: *efficiency_shorter
    title: Efficiency, system II with short-lived outliers (Figure 5)
    of: *system_2
