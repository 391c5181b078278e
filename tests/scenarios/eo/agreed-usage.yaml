# Usage agreed for a failed meter (約款 20(2); 別表 3).

name: the month before is averaged over the days that the meter was out
pack: eo
market: {fuel: {2024-06: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-07: *fuel}}
events:
  - {date: 2024-11-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-12-01, type: usage, from: 2024-11-01, to: 2024-11-30, kwh: 300}
  - {date: 2025-01-05, type: usage, from: 2024-12-01, to: 2024-12-21, kwh: 150}
  - {date: 2025-01-06, type: agree_usage, from: 2024-12-22, to: 2024-12-31, method: previous_month, kwh: 300, days: 30}
until: 2025-02-01
# 150 + 300 ÷ 30 × 10
expect: {bills: [{from: 2024-12-01, kwh: 250}]}
---
name: left out, the month before is taken from past usage
pack: eo
market: {fuel: {2024-06: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-07: *fuel}}
events:
  - {date: 2024-11-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-12-01, type: usage, from: 2024-11-01, to: 2024-11-30, kwh: 300}
  - {date: 2025-01-06, type: agree_usage, from: 2024-12-01, to: 2024-12-31, method: previous_month}
until: 2025-02-01
expect: {bills: [{from: 2024-12-01, kwh: 310}]}
---
name: last year's month cannot be averaged when it is not on record
pack: eo
events:
  - {date: 2024-11-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2025-01-06, type: agree_usage, from: 2024-12-01, to: 2024-12-31, method: same_month_last_year}
expect: {refused: [{type: agree_usage, code: no_grounds}]}
---
name: a replacement meter must have run for ten days
pack: eo
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-12-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2025-01-11, type: agree_usage, from: 2024-12-01, to: 2024-12-31, method: replacement_meter, kwh: 90, days: 9}
  - {date: 2025-01-12, type: agree_usage, from: 2024-12-01, to: 2024-12-31, method: replacement_meter, kwh: 95, days: 10}
until: 2025-02-01
# 95 ÷ 10 × 31 = 294.5
expect: {bills: [{kwh: 295}], refused: [{type: agree_usage, code: no_grounds}]}
---
name: a meter that ran fast corrects a bill already issued
pack: eo
settings: {campaigns: false}
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-12-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2025-01-01, type: usage, from: 2024-12-01, to: 2024-12-31, kwh: 105}
  - {date: 2025-02-10, type: agree_usage, from: 2024-12-01, to: 2024-12-31, method: meter_error, kwh: 105, error_percent: 5}
expect:
  notices: [{date: 2025-02-10, kind: correction}]
  bills:
    # floor(522.58 + 85×20.21 + 100×3.86) + floor(100×3.49)
    - {from: 2024-12-01, to: 2024-12-31, kwh: 100, yen: 2975}
---
name: appliances, a reference meter and three months' average add up, and are split at the month's end
pack: eo
market: {fuel: {2024-06: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-07: *fuel}}
events:
  - {date: 2024-11-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-12-20, type: agree_usage, from: 2024-11-01, to: 2024-11-20, method: load, loads: [{kw: 1.5, hours: 40}, {kw: 0.2, hours: 100}]}
  - {date: 2024-12-20, type: agree_usage, from: 2024-11-21, to: 2024-12-10, method: reference_meter, kwh: 100}
  - {date: 2025-01-05, type: agree_usage, from: 2024-12-11, to: 2024-12-31, method: previous_three_months, kwh: 910, days: 91}
until: 2025-02-01
# 60 + 20 + 50, then 50 + 21 × 10
expect: {bills: [{from: 2024-11-01, kwh: 130}, {from: 2024-12-01, kwh: 260}]}
---
name: a year before a leap day is still February
pack: eo
market: {fuel_units: {eo: {kansai: {2027-02: 0, 2027-03: 0, 2028-02: 0}}}, surcharge: {2027: 4}}
events:
  - {date: 2027-02-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2027-03-01, type: usage, from: 2027-02-01, to: 2027-02-28, kwh: 280}
  - {date: 2027-04-01, type: usage, from: 2027-03-01, to: 2027-03-31, kwh: 620}
  - {date: 2028-03-01, type: usage, from: 2028-02-01, to: 2028-02-28, kwh: 100}
  - {date: 2028-03-01, type: agree_usage, from: 2028-02-29, to: 2028-02-29, method: same_month_last_year}
until: 2028-04-30
expect: {bills: [{from: 2028-02-01, kwh: 110}]}  # 100 + 280 ÷ 28
