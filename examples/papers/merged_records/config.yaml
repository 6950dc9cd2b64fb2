# The exact likelihood-ratio test of a rate, from records that give only failures and total hours.
# The paper has no simulation. Each page draws its power curve.
title: An exact test of a rate from merged records

analyses:
  lights: &test
    kind: rate
    title: Indicator lights (Section 3.1)
    data: ../../../data/indicator_lights.csv
    stopped: failure
    shape: 0.7
    rate: 3.207e-5

  lights_shape:
    <<: *test
    title: Indicator lights, with the shape estimated
    shape: estimate

  exponential:
    <<: *test
    title: Simulated exponential lives (Section 3.2)
    data: merged_exponential.csv
    shape: 1
    rate: 6.217965e-5

  erlang: &erlang
    <<: *test
    title: Simulated Erlang lives, as in Table 2
    data: merged_erlang.csv
    shape: 3
    rate: 1.7624e-4

  # The text's total is 10,200 more than the table's.
  erlang_printed_total:
    <<: *erlang
    title: Simulated Erlang lives, from the printed total
    data: erlang_printed_total.csv
