# The paper's size, to lay over config.yaml.
analyses:
  size_3: &full {samples: 5000, replicates: 5000}
  size_5: *full
  size_7: *full
  power_3: *full
  power_5: *full
  power_7: *full
