# Settings for every run. config/README.md explains them, and how to override them.
data: sample
quick: false
papers: null # all
seed: 2021
replicates: 1
explain: true
out: null # results/<data>
mirror: null
generated: null # those travel surveys that the mirror lacks

sample:
  homes: 80
  cars: 27516
  vehicles: 1141735
  zones: 2400
  years: [2012, 2013]

measured:
  # Your own files, in place of those in datasets.csv.
  load: null
  households: null
  prices_gb: null
  prices_be: null
  prices_ie: null
  schedules: null
  weather: null
  trips: null
  site: null
  most_homes: 200
  survey_years: [2017, 2019]

quick_settings:
  sample: {homes: 24, cars: 1500, vehicles: 20000, zones: 200}
