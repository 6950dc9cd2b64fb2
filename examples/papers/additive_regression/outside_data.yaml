# To lay over config.yaml, once you have saved R's real data on ozone here:
#   Rscript -e 'write.csv(na.omit(airquality), "airquality.csv", row.names = FALSE)'
analyses:
  ozone:
    kind: regression
    title: Ozone in New York by temperature and wind
    data: airquality.csv
    family: birnbaum_saunders
    response: ozone
    linear: [temp]
    smooth: [wind]
    smoothing: aic
    intervals: [wald]
