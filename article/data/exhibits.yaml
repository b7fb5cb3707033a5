# The report's chapter on the data. An entry is left out of a run that does not read its inputs.
figures:
  coverage:
    per_household: true
    caption: >-
      The span of each time series, and how complete it is after short gaps are filled. The blue height of a bar is the
      share of that day's values that are present. If any home has a gap, a second panel shows each home.
  load_comparison:
    inputs: [load]
    caption: >-
      The homes of this run over one year. A run on measured data shows the same number of generated homes
      beside them.
  diaries:
    per_household: true
    inputs: [trips]
    caption: >-
      The days on which a car moves, in the car diaries, for urban homes with one car. A run on measured data shows
      generated diaries beside them. Their generator is fitted to the US National Household Travel Survey of 2022.
  schedules:
    per_household: true
    inputs: [schedules]
    caption: >-
      The drivers' days in the vehicle schedules, before any copying. A run on measured data shows generated schedules
      beside them. Their generator is fitted to the travel survey of Loire-Atlantique in 2015.
tables:
  datasets:
    caption: What was read. A series is a home, a car or a quantity.
  load_statistics:
    inputs: [load]
    caption: This run's homes beside the 71 London homes to which the generator was fitted.
  diary_statistics:
    inputs: [trips]
    caption: >-
      This run's car diaries beside the US survey to which the generator was fitted, for urban homes with one car.
      All rows but the first are of the cars that move. Nearly every generated day ends at home.
  schedule_statistics:
    inputs: [schedules]
    caption: This run's vehicle schedules beside the French survey to which the generator was fitted.
  repairs:
    per_household: true
    inline: false
    caption: Every assumption, repair and open gap, by file.
