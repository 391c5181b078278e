name: eo standard, 260 kWh from 2024-12-01
pack: eo
settings: {campaigns: false}
market:
  fuel:
    2024-07: {crude: 82043, lng: 93635, coal: 23209}
events:
- date: 2024-12-01
  type: adopt
  reading_day: 10
  supply_start: 2024-08-10
  plan: standard
  options: []
- {date: 2025-01-01, type: usage, from: 2024-12-01, to: 2024-12-31, kwh: 260}
until: 2025-03-06
expect:
  bills:
  - {from: 2024-12-01, to: 2024-12-31, yen: 8140}
---
name: eo renewable with the net set, 140 kWh from 2024-12-18, start campaign
pack: eo
settings: {campaigns: true}
market:
  fuel:
    2024-07: {crude: 82043, lng: 93635, coal: 23209}
events:
- date: 2024-12-18
  type: adopt
  reading_day: 10
  supply_start: 2024-12-18
  plan: renewable
  options: [net_set]
- {date: 2025-01-01, type: usage, from: 2024-12-18, to: 2024-12-31, kwh: 140}
until: 2025-03-06
expect:
  bills:
  - {from: 2024-12-18, to: 2024-12-31, yen: 4029}
---
name: eo all_electric by the half hour in December, 1 kW
pack: eo
settings: {campaigns: false}
market:
  fuel:
    2024-07: {crude: 82043, lng: 93635, coal: 23209}
events:
- {date: 2024-12-01, type: adopt, reading_day: 10, supply_start: 2024-12-01, plan: all_electric}
- date: 2025-01-01
  type: usage
  from: 2024-12-01
  to: 2024-12-31
  profile: [0.6, 0.6, 0.6, 0.6, 0.6, 0.6, 0.6, 0.6, 0.6, 0.6, 0.6, 0.6, 0.6, 0.6, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25,
    0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.6, 0.6]
until: 2025-03-06
expect:
  bills:
  - {from: 2024-12-01, to: 2024-12-31, yen: 16252}
---
name: eneos tokyo_v, 260 kWh, two_year
pack: eneos
market:
  fuel:
    2024-07: {crude: 82043, lng: 93635, coal: 23209}
events:
- date: 2024-11-10
  type: adopt
  reading_day: 10
  supply_start: 2024-08-10
  plan: tokyo_v
  options: [two_year]
  amperes: 30
- {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 260}
until: 2025-02-12
expect:
  bills:
  - {from: 2024-11-10, to: 2024-12-09, yen: 8599}
---
name: eneos chugoku_a, 310 kWh
pack: eneos
market:
  fuel:
    2024-07: {crude: 82043, lng: 93635, coal: 23209}
events:
- {date: 2024-11-10, type: adopt, reading_day: 10, supply_start: 2024-08-10, plan: chugoku_a}
- {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 310}
until: 2025-02-12
expect:
  bills:
  - {from: 2024-11-10, to: 2024-12-09, yen: 10010}
---
name: ecolog standard, 260 kWh, JEPX above the threshold
pack: ecolog
settings: {fuel_coefficient: 0.5, procurement_coefficient: 1.2, refund_below: 8, charge_above: 12, capacity_per_kw: 136.37, capacity_per_month: 125}
market:
  fuel:
    2024-06: {crude: 82043, lng: 93635, coal: 23209}
  jepx_average: {2024-11: 13.8114}
events:
- {date: 2024-10-10, type: adopt, reading_day: 10, supply_start: 2024-08-10, plan: standard, amperes: 30}
- {date: 2024-11-10, type: usage, from: 2024-10-10, to: 2024-11-09, kwh: 260}
until: 2025-01-13
expect:
  bills:
  - {from: 2024-10-10, to: 2024-11-09, yen: 10286}
---
name: ecolog standard, 0 kWh, JEPX 12.5
pack: ecolog
settings: {fuel_coefficient: 0.5, procurement_coefficient: 1.2, refund_below: 8, charge_above: 12, capacity_per_kw: 136.37, capacity_per_month: 125}
market:
  fuel:
    2024-07: {crude: 82043, lng: 93635, coal: 23209}
  jepx_average: {2024-12: 12.5}
events:
- {date: 2024-11-10, type: adopt, reading_day: 10, supply_start: 2024-08-10, plan: standard, amperes: 10}
- {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 0}
until: 2025-02-12
expect:
  bills:
  - {from: 2024-11-10, to: 2024-12-09, yen: 261}
---
name: energy_power tokyo, 300 kWh from 2024-11-10
pack: energy_power
settings: {loss_rate: 0.07, wheeling_unit: 7.45, average_energy_unit: 18}
market:
  fuel:
    2024-07: {crude: 82043, lng: 93635, coal: 23209}
  jepx_average: {2024-11: 14.4180}
events:
- date: 2024-11-10
  type: adopt
  reading_day: 10
  supply_start: 2024-08-10
  plan: custom
  area: tokyo
  prices: {fixed: 858, per_kwh: 21.5}
- {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 300}
until: 2025-02-12
expect:
  bills:
  - {from: 2024-11-10, to: 2024-12-09, yen: 10305}
