# Five generated homes over a June week. Copy this folder, and put your own files in it:
#   ./run compare examples/street/community.yaml
timezone: Europe/London
currency: GBP
load: {file: meters.csv}
generation: {file: pv.csv}
tariff:
  import: {by_time: {"00:30": 0.12, "07:30": 0.28}}
  export: 0.05
members:
  no1: {battery: {kwh: 5, kw: 2.5}, bus: top}
  no3: {bus: top}
  no5: {shiftable: {share: 0.3}, bus: top}
  no7: {bus: end}
  no9:
    bus: end
    ev:
      kwh: 40
      charger: V2H
      trips:
        - {days: [mon, wed, fri], leave: "08:00", back: "17:30", km: 35}
shared_battery: {kwh: 13.2, kw: 3.3, round_trip: 0.89}
feeder:
  root: substation
  lines:
    - {from: substation, to: top, r_ohm: 0.05, x_ohm: 0.01, kva: 50}
    - {from: top, to: end, r_ohm: 0.08, x_ohm: 0.015, kva: 30}
