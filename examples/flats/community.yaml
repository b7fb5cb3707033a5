# Six flats that own a 10 kW roof together, over two weeks of April. docs/schemes.md walks through this file.
#   ./run compare examples/flats/community.yaml --out results/flats
# The series are generated, and the rates and costs are examples. Take yours from a bill and a quotation.
timezone: Europe/Vienna
scheme: austria_local
load: {file: meters.csv}
shared_generation:
  file: roof.csv
  cost: 13000
  lifetime_years: 25
  sizes:
    - {scale: 0.5, cost: 8000}
    - {scale: 1.5, cost: 18000}
tariff:
  import: 0.15
  export: 0.05
  charges: {network: 0.0623, losses: 0.00554, electricity_levy: 0.015, renewables: 0.00796}
  per_day: 0.35
sharing: {price: 0.1}
members:
  flat1: {share: 0.2}
  flat2: {share: 0.2}
  flat3: {share: 0.15}
  flat4: {share: 0.15, tariff: {import: 0.19}}
  flat5: {share: 0.15}
  flat6: {share: 0.15}
