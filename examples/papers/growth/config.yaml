# Tian, Ou, Zhang and Ng: G and related distributions with applications in reliability growth analysis.
# The studies are at the paper's size.
title: Reliability growth and the G distributions

analyses:
  engine:
    kind: growth
    title: Engine (Section 6.1, Table 1)
    data: ../../../data/engine.csv
    unit: hours
    requirement: {mtbf: 200}

  electronics:
    kind: growth
    title: Two electronic systems (Section 6.2, Table 2)
    data: electron.csv
    unit: hours
    # The paper ignores the end of the test at 200 hours.
    truncation: failure
    ratio: [1, 2]

  # Table 5 prints only each sample's size and MTBF, which are all that its p-value needs.
  p_values_20: &p_values
    kind: growth
    title: Tests of an MTBF of 20 (Table 5, invented times)
    data: invented_tests.csv
    by: system
    where: {system: [1, 2]}
    requirement: {mtbf: 20}
  p_values_2:
    <<: *p_values
    title: Tests of an MTBF of 2 (Table 5, invented times)
    where: {system: [3, 4]}
    requirement: {mtbf: 2}
  p_values_50:
    <<: *p_values
    title: Tests of an MTBF of 50 (Table 5, invented times)
    where: {system: [5, 6]}
    requirement: {mtbf: 50}

  # The paper's α is lambda, its β is shape, and its r is lost + 1.
  mtbf_coverage:
    kind: study
    title: Coverage of the MTBF (Table 3)
    of: growth
    quantities: [mtbf]
    samples: 10000
    # Coverage does not depend on the truth, so one seed would give the two halves the same figures.
    grid:
      - {name: "(0.5, 1), (20, 1)", seed: 1, truth: {lambda: 0.5, shape: 1}, n: 20}
      - {name: "(0.5, 1), (30, 4)", seed: 2, truth: {lambda: 0.5, shape: 1}, n: 30, censoring: {lost: 3}}
      - {name: "(0.5, 1), (40, 2)", seed: 3, truth: {lambda: 0.5, shape: 1}, n: 40, censoring: {lost: 1}}
      - {name: "(0.2, 0.8), (20, 1)", seed: 4, truth: {lambda: 0.2, shape: 0.8}, n: 20}
      - {name: "(0.2, 0.8), (30, 4)", seed: 5, truth: {lambda: 0.2, shape: 0.8}, n: 30, censoring: {lost: 3}}
      - {name: "(0.2, 0.8), (40, 2)", seed: 6, truth: {lambda: 0.2, shape: 0.8}, n: 40, censoring: {lost: 1}}

  ratio_coverage:
    kind: study
    title: Coverage of the ratio of two MTBFs (Table 4)
    of: growth
    truth: {lambda: [0.5, 0.2], shape: [1, 1.5]}
    quantities: [mtbf_ratio]
    samples: 10000
    grid:
      - {name: "(40, 3; 30, 2)", n: [40, 30], censoring: {lost: [2, 1]}}
      - {name: "(30, 1; 30, 1)", n: [30, 30]}
