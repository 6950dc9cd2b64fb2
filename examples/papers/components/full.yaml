# The paper's size, to lay over config.yaml.
analyses:
  standard_errors: {samples: 1000, replicates: 250}
  # The paper gives no number of samples for Tables 3 and 4. This is that of Table 2.
  coverage_longer: &coverage {samples: 1000, replicates: 250}
  coverage_shorter: *coverage
  efficiency_1_longer: &efficiency {samples: 10000}
  efficiency_1_shorter: *efficiency
  efficiency_2_longer: *efficiency
  efficiency_2_shorter: *efficiency
