# List your questions under `analyses`, then run: snakemake --cores 2
# Only `kind` and `data` are needed. The manual's docs/options.md lists every option.
title: Worked examples
seed: 1

analyses:
  # The name becomes a folder: reports/fans/
  fans:
    kind: life
    title: Diesel generator fans
    # A file, a list of files, or a pattern such as data/fans/*.csv.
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

  # Parts inspected now and then: each crack is known only to lie between two inspections.
  cracks:
    kind: life
    title: Cracks in turbine parts
    data: data/cracks.csv
    unit: days

  # Every unit ran to failure, so the file needs no status column.
  bearings:
    kind: life
    title: Ball bearing endurance
    data: data/ball_bearings.csv
    unit: million revolutions
    b_lives: [10, 50]

  # A repairable system: each row is its age at a failure. The first three times were lost.
  engine:
    kind: growth
    title: Engine development test
    # With no `end` row, the test is taken to have stopped at the last failure.
    data: data/engine.csv
    unit: hours
    # The failures expected by these ages, and the MTBF then.
    times: [10000]
    requirement: {mtbf: 200}

  # Many repairable systems, each with an `end` row, are pooled into one fit.
  valve_seats:
    kind: growth
    title: Valve-seat replacements
    data: data/valve_seat.csv
    unit: days
    # To compare two systems instead:
    # ratio: [328, 394]

  # Only totals are known: each row is so many failures in so many hours.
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

  # A one-parameter family whose coefficients you fix, with unbiased estimates beside maximum likelihood.
  relief:
    kind: life
    title: Time to relief from an analgesic
    data: data/relief_times.csv
    unit: minutes
    families: [bmoppe, lindley, gamma]
    # They hold for this unit of time only.
    coefficients: [0, 0.1, 1]
    estimators: [mle, umvue]
    b_lives: []
    times: [2]

  # How likely is a pin to be stronger than the load that it meets? The data are invented.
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

  # Do the groups differ, and by how much? The file's group column tells them apart.
  motors:
    kind: compare
    title: Motor insulation at four temperatures
    data: data/imotor.csv
    unit: hours
    # Without this, every pair is compared.
    reference: 170C

  # Means alone are compared, however much the groups differ in scatter. No unit may be suspended.
  coupons:
    kind: compare
    title: Fatigue of aluminium at three stresses
    data: data/aluminium_fatigue.csv
    model: inverse_gaussian

  # With the shape known, the totals are enough. The data are invented.
  batches:
    kind: compare
    title: Three production batches (invented data)
    data: data/weibull_batches.csv
    unit: hours
    model: weibull_totals
    shape: 2
    # The total life of five more units like those of these batches.
    predict: 5
    predict_from: [A, C]
    # Show the Laguerre series of this order beside the exact answer.
    order: 4

  # Only whole systems were tested. The data are simulated, and one life is an outlier.
  cells:
    kind: components
    title: Components, from the failures of whole systems (simulated data)
    data: data/system_lifetimes_contaminated.csv
    # The system stops when component 1 fails, or when 2, 3 and 4 all have.
    cut_sets: [[1], [2, 3, 4]]
    replicates: 499

  # What drives life, and what is it at the temperature of use?
  insulation:
    kind: regression
    title: Motor insulation at 130 °C
    data: data/imotor.csv
    unit: hours
    linear: [temp]
    transform: {temp: arrhenius}
    at: [{temp: 130}]

  # A short series, with `period` and `value` columns.
  wind:
    kind: forecast
    title: Wind energy, three years ahead
    data: data/wind_energy.csv
    unit: Mtoe
    horizon: 3

  # These two need no data: they help to plan a test.
  nearest_failure:
    kind: closeness
    title: Which failure of a test lands nearest the B10 life?
    baseline: {family: weibull, shape: 2}
    quantile: 0.1
    n: 20

  test_plan:
    kind: study
    title: How many units does a 600-hour test need?
    of: {kind: life, intervals: [calibrated, wald], requirement: {b_life: 10, at_least: 200}}
    truth: {family: weibull, shape: 2, scale: 1000}
    censoring: {time: 600}
    grid: [{n: 20}, {n: 60}, {n: 180}]
    samples: 500
