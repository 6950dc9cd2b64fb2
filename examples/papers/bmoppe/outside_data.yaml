# To lay over config.yaml, once you have put Bjerkedal's (1960) 72 survival times in guinea_pigs.csv:
# one column, `time`, in hundreds of days. They total 127.31.
analyses:
  guinea_pigs: &guinea_pigs
    kind: life
    title: Guinea pigs (Tables 6 and 7)
    data: guinea_pigs.csv
    families: [bmoppe, lindley]
    coefficients: [0.01, 0.02, 4]
    estimators: [mle, umvue]
    times: [2]

  guinea_pigs_oppe:
    <<: *guinea_pigs
    title: Guinea pigs, OPPE (Table 6)
    families: [bmoppe]
    coefficients: [0.01, 0.01, 8]

  guinea_pigs_moment_exponential:
    <<: *guinea_pigs
    title: Guinea pigs, moment exponential (Table 6)
    families: [bmoppe]
    coefficients: [0, 1]
