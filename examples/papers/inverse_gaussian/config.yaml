# Güven, Şamkar and Gökpınar (2024): tests of equal inverse Gaussian means. The paper's λ is `shape`.
# full.yaml brings the six tables to the paper's size.
title: Equality of inverse Gaussian means

analyses:
  fatigue:
    kind: compare
    title: Fatigue of aluminium (Section 6, Tables 8 and 9)
    data: ../../../data/aluminium_fatigue.csv
    model: inverse_gaussian
    replicates: 5000

  two_cells: &study
    kind: study
    title: A cell each of Tables 1 and 4, at the paper's size
    of: compare
    # The paper does not give the common mean of its size tables.
    truth: {family: inverse_gaussian, mu: 2}
    quantities: [equal_means]
    samples: 5000
    replicates: 5000
    grid:
      - {name: size, n: 8, truth: {shape: [10, 11, 12]}}
      - {name: power, n: 8, truth: {shape: [10, 11, 12], mu: [2, 3, 4]}}

  size_3: &table
    <<: *study
    title: Size, 3 groups (Table 1)
    samples: 200
    replicates: 999
    seed: 2
    grid:
      n: &sizes_3
        - [8, 8, 8]
        - [15, 15, 15]
        - [30, 30, 30]
        - [8, 10, 12]
        - [10, 20, 30]
      truth:
        - {shape: [10, 11, 12]}
        - {shape: [10, 12, 14]}
        - {shape: [10, 15, 20]}

  size_5:
    <<: *table
    title: Size, 5 groups (Table 2)
    seed: 3
    grid:
      n: &sizes_5
        - [8, 8, 8, 8, 8]
        - [15, 15, 15, 15, 15]
        - [30, 30, 30, 30, 30]
        - [8, 8, 10, 12, 12]
        - [10, 10, 20, 30, 30]
      truth:
        - {shape: [10, 10, 11, 12, 12]}
        - {shape: [10, 10, 12, 14, 14]}
        - {shape: [10, 10, 15, 20, 20]}

  size_7:
    <<: *table
    title: Size, 7 groups (Table 3)
    seed: 4
    grid:
      n: &sizes_7
        - [8, 8, 8, 8, 8, 8, 8]
        - [15, 15, 15, 15, 15, 15, 15]
        - [30, 30, 30, 30, 30, 30, 30]
        - [8, 8, 10, 10, 10, 12, 12]
        - [10, 10, 20, 20, 20, 30, 30]
      truth:
        - {shape: [10, 10, 11, 11, 11, 12, 12]}
        - {shape: [10, 10, 12, 12, 12, 14, 14]}
        - {shape: [10, 10, 15, 15, 15, 20, 20]}

  power_3:
    <<: *table
    title: Power, 3 groups (Table 4)
    seed: 5
    grid:
      n: *sizes_3
      truth:
        - {shape: [10, 11, 12], mu: [2, 2.25, 2.5]}
        - {shape: [10, 11, 12], mu: [2, 2.5, 3]}
        - {shape: [10, 11, 12], mu: [2, 3, 4]}
        - {shape: [10, 12, 14], mu: [2, 2.25, 2.5]}
        - {shape: [10, 12, 14], mu: [2, 2.5, 3]}
        - {shape: [10, 12, 14], mu: [2, 3, 4]}
        - {shape: [10, 15, 20], mu: [2, 2.25, 2.5]}
        - {shape: [10, 15, 20], mu: [2, 2.5, 3]}
        - {shape: [10, 15, 20], mu: [2, 3, 4]}

  power_5:
    <<: *table
    title: Power, 5 groups (Table 5)
    seed: 6
    grid:
      n: *sizes_5
      truth:
        - {shape: [10, 10, 11, 12, 12], mu: [2, 2, 2.25, 2.5, 2.5]}
        - {shape: [10, 10, 11, 12, 12], mu: [2, 2, 2.5, 3, 3]}
        - {shape: [10, 10, 11, 12, 12], mu: [2, 2, 3, 4, 4]}
        - {shape: [10, 10, 12, 14, 14], mu: [2, 2, 2.25, 2.5, 2.5]}
        - {shape: [10, 10, 12, 14, 14], mu: [2, 2, 2.5, 3, 3]}
        - {shape: [10, 10, 12, 14, 14], mu: [2, 2, 3, 4, 4]}
        - {shape: [10, 10, 15, 20, 20], mu: [2, 2, 2.25, 2.5, 2.5]}
        - {shape: [10, 10, 15, 20, 20], mu: [2, 2, 2.5, 3, 3]}
        - {shape: [10, 10, 15, 20, 20], mu: [2, 2, 3, 4, 4]}

  power_7:
    <<: *table
    title: Power, 7 groups (Table 6)
    seed: 7
    grid:
      n: *sizes_7
      # The paper heads its first means "…, 3, 3", but its figures are those of "…, 2.5, 2.5".
      truth:
        - {shape: [10, 10, 11, 11, 11, 12, 12], mu: [2, 2, 2.25, 2.25, 2.25, 2.5, 2.5]}
        - {shape: [10, 10, 11, 11, 11, 12, 12], mu: [2, 2, 2.5, 2.5, 2.5, 3, 3]}
        - {shape: [10, 10, 11, 11, 11, 12, 12], mu: [2, 2, 3, 3, 3, 4, 4]}
        - {shape: [10, 10, 12, 12, 12, 14, 14], mu: [2, 2, 2.25, 2.25, 2.25, 2.5, 2.5]}
        - {shape: [10, 10, 12, 12, 12, 14, 14], mu: [2, 2, 2.5, 2.5, 2.5, 3, 3]}
        - {shape: [10, 10, 12, 12, 12, 14, 14], mu: [2, 2, 3, 3, 3, 4, 4]}
        - {shape: [10, 10, 15, 15, 15, 20, 20], mu: [2, 2, 2.25, 2.25, 2.25, 2.5, 2.5]}
        - {shape: [10, 10, 15, 15, 15, 20, 20], mu: [2, 2, 2.5, 2.5, 2.5, 3, 3]}
        - {shape: [10, 10, 15, 15, 15, 20, 20], mu: [2, 2, 3, 3, 3, 4, 4]}
