# Sert, Abusaif, Akgenç, Karakaya and Kuş (2024): the half-normal under progressive censoring.
# The paper's θ is sigma × √2. The studies are at the paper's size.
title: The half-normal under progressive censoring

analyses:
  complete:
    kind: life
    title: Breast cancer, all 121 patients (Table 5)
    data: breast_cancer_complete.csv
    unit: months
    families: [half_normal]
    intervals: [wald]

  censored:
    kind: life
    title: Breast cancer, ten patients withdrawn (Section 8, Table 6)
    data: ../../../data/breast_cancer_progressive.csv
    unit: months
    families: [half_normal]
    estimators: &estimators [mle, amle, pivotal, approximate_pivotal]
    intervals: &intervals [exact, wald, linearised, likelihood]
    withdrawn:
      - {stage: 110, rank: 2}
      - {stage: 110, rank: 3}
      - {stage: 110, rank: 4}
      - {stage: 110, rank: 5}
      - {stage: 111, rank: 2}
      - {stage: 111, rank: 3}
      - {stage: 111, rank: 4}
      - {stage: 111, rank: 5}

  estimates:
    kind: study
    title: Estimates and intervals (Tables 1 and 2)
    of: {kind: life, estimators: *estimators, intervals: *intervals, b_lives: []}
    truth: &truth {family: half_normal, sigma: &sigma 0.7071067811865476}
    quantities: [sigma]
    samples: 5000
    grid:
      - name: 10×0
        n: 10
      - name: 10×1
        censoring: {removed: [1, 1, 1, 1, 1, 1, 1, 1, 1, 1]}
      - name: 5, 8×0, 5
        censoring: {removed: [5, 0, 0, 0, 0, 0, 0, 0, 0, 5]}
      - name: 5, 5, 8×0
        censoring: {removed: [5, 5, 0, 0, 0, 0, 0, 0, 0, 0]}
      - name: 8×0, 5, 5
        censoring: {removed: [0, 0, 0, 0, 0, 0, 0, 0, 5, 5]}
      - name: 4×0, 5, 5, 4×0
        censoring: {removed: [0, 0, 0, 0, 5, 5, 0, 0, 0, 0]}
      - name: 20×0
        n: 20
      - name: 20×1
        censoring: {removed: [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]}
      - name: 10, 18×0, 10
        censoring: {removed: [10, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 10]}
      - name: 10, 10, 18×0
        censoring: {removed: [10, 10, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]}
      - name: 18×0, 10, 10
        censoring: {removed: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 10, 10]}
      - name: 9×0, 10, 10, 9×0
        censoring: {removed: [0, 0, 0, 0, 0, 0, 0, 0, 0, 10, 10, 0, 0, 0, 0, 0, 0, 0, 0, 0]}
      - name: 50×0
        n: 50
      - name: 50×1
        censoring: {removed: [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
                              1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]}
      - name: 25, 48×0, 25
        censoring: {removed: [25, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
                              0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 25]}
      - name: 25, 25, 48×0
        censoring: {removed: [25, 25, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
                              0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]}
      - name: 48×0, 25, 25
        censoring: {removed: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
                              0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 25,
                              25]}
      - name: 24×0, 25, 25, 24×0
        censoring: {removed: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 25,
                              25, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]}

  predictions_5:
    kind: study
    title: Predictions, 5 withdrawn at each of 20 failures (Table 3)
    truth: *truth
    censoring: {removed: [5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5]}
    quantities: [withdrawn_at_5, withdrawn_at_10, withdrawn_at_15]
    samples: 5000
    of:
      kind: life
      intervals: [wald]
      b_lives: []
      known_sigma: *sigma
      withdrawn:
        - {stage: 5, rank: 2}
        - {stage: 5, rank: 3}
        - {stage: 5, rank: 4}
        - {stage: 5, rank: 5}
        - {stage: 10, rank: 2}
        - {stage: 10, rank: 3}
        - {stage: 10, rank: 4}
        - {stage: 10, rank: 5}
        - {stage: 15, rank: 2}
        - {stage: 15, rank: 3}
        - {stage: 15, rank: 4}
        - {stage: 15, rank: 5}

  predictions_10:
    kind: study
    title: Predictions, 10 withdrawn at each of 20 failures (Table 4)
    truth: *truth
    censoring: {removed: [10, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10]}
    quantities: [withdrawn_at_5, withdrawn_at_10, withdrawn_at_15]
    samples: 5000
    of:
      kind: life
      intervals: [wald]
      b_lives: []
      known_sigma: *sigma
      withdrawn:
        - {stage: 5, rank: 2}
        - {stage: 5, rank: 3}
        - {stage: 5, rank: 4}
        - {stage: 5, rank: 5}
        - {stage: 5, rank: 6}
        - {stage: 5, rank: 7}
        - {stage: 5, rank: 8}
        - {stage: 5, rank: 9}
        - {stage: 5, rank: 10}
        - {stage: 10, rank: 2}
        - {stage: 10, rank: 3}
        - {stage: 10, rank: 4}
        - {stage: 10, rank: 5}
        - {stage: 10, rank: 6}
        - {stage: 10, rank: 7}
        - {stage: 10, rank: 8}
        - {stage: 10, rank: 9}
        - {stage: 10, rank: 10}
        - {stage: 15, rank: 2}
        - {stage: 15, rank: 3}
        - {stage: 15, rank: 4}
        - {stage: 15, rank: 5}
        - {stage: 15, rank: 6}
        - {stage: 15, rank: 7}
        - {stage: 15, rank: 8}
        - {stage: 15, rank: 9}
        - {stage: 15, rank: 10}
