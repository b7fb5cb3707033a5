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
    caption: All cars' weeks, before any study's filters. The longest weeks lie beyond the axes.
tables:
  datasets:
    caption: What was read. A series is a home, a car or a quantity.
  load_statistics:
    inputs: [load]
    caption: This run's homes beside the 71 London homes to which the generator was fitted.
  repairs:
    per_household: true
    inline: false
    caption: Every assumption, repair and open gap, by file.
