# List your questions under `analyses`, then run: snakemake --cores 2
# Keep the examples that are like your own, and delete the rest.
# In the manual, docs/kinds.md says which kind answers which question, and docs/options.md lists every option.
title: Worked examples
seed: 1

analyses:
  # How long do these units last? The name becomes a folder: reports/fans/
  fans:
    kind: life
    title: Diesel generator fans
    # A file, a list of files, or a pattern such as data/fans/*.csv. Only `kind` and `data` are needed.
    data: data/genfan.csv
    # Only where the headers don't speak for themselves:
    # columns: {time: Hours, status: State}
    # One answer for each value of a column:
    # by: part
    unit: hours
    # The ages by which these percentages fail, and the reliability at these ages.
    b_lives: [10]
    times: [8000]
    # Judged by the one-sided bound at `confidence`, which is 0.95 unless you say otherwise.
    requirement: {b_life: 10, at_least: 1500}

  # How many will fail next, and when should we replace?
  blowers:
    kind: life
    title: Spares and replacement for blowers (invented data)
    data: data/invented_blowers_2026-04.xlsx
    # Further hours of each running unit, at so many hours a month.
    horizon: 1800
    usage: 600
    # The whole cost of one replacement, before a failure and after one.
    costs: {planned: 400, unplanned: 3000}

  # Which failure mode matters?
  pumps:
    kind: life
    title: Pumps by failure mode (invented data)
    data: data/invented_pumps.csv
    columns: {mode: Cause}

  # Parts inspected now and then: each crack is known only to lie between two inspections.
  cracks:
    kind: life
    title: Cracks in turbine parts
    data: data/cracks.csv
    unit: days

  # Is this repairable system improving? Each row is its age at a failure. The first three times were lost.
  engine:
    kind: growth
    title: Engine development test
    # With no `end` row, the test is taken to have stopped at the last failure.
    data: data/engine.csv
    unit: hours
    # The failures expected by these ages, and the MTBF then.
    times: [10000]
    requirement: {mtbf: 200}

  # Is the specified rate met? Only totals are known: each row is so many failures in so many hours.
  lights:
    kind: rate
    title: Aircraft indicator lights
    data: data/indicator_lights.csv
    # Each total ends at a failure. For totals of a fixed period, leave out this and `shape`.
    stopped: failure
    # Gamma lives of this shape. The default, 1, is a constant failure rate.
    shape: 0.7
    # A rate to test. With a shape, it is the gamma rate: shape / MTBF.
    rate: 3.207e-5
    requirement: {mtbf: 12000}

  # Do the groups differ, and by how much? The file's group column tells them apart.
  motors:
    kind: compare
    title: Motor insulation at four temperatures
    data: data/imotor.csv
    unit: hours
    # Without this, every pair is compared.
    reference: 170C

  # What drives life, and what is it at the temperature of use?
  insulation:
    kind: regression
    title: Motor insulation at 130 °C
    data: data/imotor.csv
    unit: hours
    linear: [temp]
    transform: {temp: arrhenius}
    at: [{temp: 130}]

  # How likely is a pin to be stronger than the load that it meets?
  pins:
    kind: stress_strength
    title: Shear pins against peak loads (invented data)
    data: data/invented_shear_pins.csv
    # The values go where a life analysis has its times.
    columns: {time: force}
    unit: kN
    # The two labels in the file's group column.
    stress: load
    strength: pin
    requirement: {reliability: 0.9}

  # How long do components last, if only whole systems were tested? One life here is an outlier.
  cells:
    kind: components
    title: Components, from the failures of whole systems (simulated data)
    data: data/system_lifetimes_contaminated.csv
    # The system stops when component 1 fails, or when 2, 3 and 4 all have.
    cut_sets: [[1], [2, 3, 4]]
    replicates: 499

  # What comes next in a short series? The file has `period` and `value` columns.
  wind:
    kind: forecast
    title: Wind energy, three years ahead
    data: data/wind_energy.csv
    unit: Mtoe
    horizon: 3

  # The last two need no data: they help to plan a test.
  nearest_failure:
    kind: closeness
    title: Which failure of a test lands nearest the B10 life?
    baseline: {family: weibull, shape: 2}
    quantile: 0.1
    n: 20

  test_plan:
    kind: study
    title: How many units does a 600-hour test need?
    # The method to try, and the truth to try it on.
    of: {kind: life, intervals: [calibrated, wald], requirement: {b_life: 10, at_least: 200}}
    truth: {family: weibull, shape: 2, scale: 1000}
    censoring: {time: 600}
    grid: {n: [20, 60, 180]}
    samples: 500
