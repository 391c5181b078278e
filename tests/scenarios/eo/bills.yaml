# Calendar months (約款 22, 23; 別表 1 to 5). The fuel prices used here average 50,500 yen, so the unit is (50,500 -
# 27,100) × 0.165 ÷ 1,000 = 3.86. The surcharge is 3.49 until April 2025.

name: December is invoiced on 1 February, and half a kWh rounds up
pack: eo
settings: {campaigns: false}
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-12-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2025-01-05, type: usage, from: 2024-12-01, to: 2024-12-31, kwh: 120.5}
until: 2025-02-01
expect:
  invoices: [{date: 2025-02-01, due: 2025-03-03, yen: 3559}]
  notice_counts: {invoice: 1}
  bills:
    # floor(522.58 + 105×20.21 + 1×25.61 + 121×3.86) + floor(121×3.49)
    - {from: 2024-12-01, to: 2024-12-31, kwh: 121, yen: 3559}
---
name: nothing is invoiced before the first of the second month
pack: eo
settings: {campaigns: false}
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-12-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2025-01-05, type: usage, from: 2024-12-01, to: 2024-12-31, kwh: 120}
until: 2025-01-31
expect: {notice_counts: {invoice: 0}, task_counts: {missing_usage: 0}}
---
name: the first month prorates the basic charge and each tier, and carries the admin fee
pack: eo
settings: {campaigns: false}
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-12-10, type: apply, plan: standard, reading_day: 20, route: move_in, wanted: 2024-12-22}
  - {date: 2024-12-10, type: accept}
  - {date: 2025-01-05, type: usage, from: 2024-12-22, to: 2024-12-31, kwh: 150}
until: 2025-02-01
# 10 of 31 days: tiers of 15, 105 and 180 kWh become 5, 34 and 58.
expect:
  invoices: [{date: 2025-02-01, yen: 8258}]
  bills:
    # floor(522.58×10/31 + 34×20.21 + 58×25.61 + 53×28.59 + 150×3.86) + floor(150×3.49)
    - {from: 2024-12-22, to: 2024-12-31, yen: 4958}
---
name: the last month prorates the minimum charge and its kWh, and the final statement goes with it
pack: eo
settings: {campaigns: false}
market: {fuel: {2024-06: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-01, type: adopt, plan: renewable, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-11-01, type: cancel, end: 2024-11-15}
  - {date: 2024-11-20, type: usage, from: 2024-11-01, to: 2024-11-15, kwh: 100}
until: 2025-01-01
# 15 of 30 days: 7.5 and 52.5 kWh round up to 8 and 53.
expect:
  invoices: [{date: 2025-01-01, yen: 6495}]
  notices: [{date: 2025-01-01, kind: final_statement}]
  bills:
    # floor(542.08×15/30 + 53×21.51 + 39×26.91 + 100×3.86) + floor(100×3.49)
    - {from: 2024-11-01, to: 2024-11-15, yen: 3195}
---
name: the subsidy is 4 yen in September 2024, 2.50 in October and nothing in November
pack: eo
settings: {campaigns: false}
market: {fuel: {2024-04: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-05: *fuel, 2024-06: *fuel}}
events:
  - {date: 2024-09-01, type: adopt, plan: simple, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-01, type: usage, from: 2024-09-01, to: 2024-09-30, kwh: 100}
  - {date: 2024-11-01, type: usage, from: 2024-10-01, to: 2024-10-31, kwh: 100}
  - {date: 2024-12-01, type: usage, from: 2024-11-01, to: 2024-11-30, kwh: 100}
until: 2025-01-01
expect:
  bills:
    # floor(1875.27 + 100×23.52 + 100×(3.86 - 4)) + floor(100×3.49)
    - {from: 2024-09-01, to: 2024-09-30, yen: 4562}
    # floor(1875.27 + 100×23.52 + 100×(3.86 - 2.5)) + floor(100×3.49)
    - {from: 2024-10-01, to: 2024-10-31, yen: 4712}
    # floor(1875.27 + 100×23.52 + 100×3.86) + floor(100×3.49)
    - {from: 2024-11-01, to: 2024-11-30, yen: 4962}
---
name: April takes the fuel prices from November and the old surcharge, and May the new
pack: eo
settings: {campaigns: false}
market: {fuel: {2024-11: {crude: 43888, lng: 52866, coal: 10744}, 2024-12: {crude: 90114, lng: 141672, coal: 55946}}}
events:
  - {date: 2025-04-01, type: adopt, plan: simple, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2025-05-01, type: usage, from: 2025-04-01, to: 2025-04-30, kwh: 100}
  - {date: 2025-06-01, type: usage, from: 2025-05-01, to: 2025-05-31, kwh: 100}
until: 2025-07-01
# The averages are 26,800 and 91,000: -0.0495 rounds to -0.05, and 10.5435 to 10.54.
expect:
  bills:
    # floor(1875.27 + 100×23.52 - 100×0.05) + floor(100×3.49)
    - {from: 2025-04-01, to: 2025-04-30, yen: 4571}
    # floor(1875.27 + 100×23.52 + 100×10.54) + floor(100×3.98)
    - {from: 2025-05-01, to: 2025-05-31, yen: 5679}
---
name: the start campaign covers twelve months from the month in which supply starts
pack: eo
market: {fuel: {2025-02: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2025-03: *fuel}}
events:
  - {date: 2025-07-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2025-08-01, type: usage, from: 2025-07-01, to: 2025-07-31, kwh: 100}
  - {date: 2025-09-01, type: usage, from: 2025-08-01, to: 2025-08-31, kwh: 100}
until: 2025-10-01
expect:
  bills:
    # floor(522.58 + 85×20.21 + 100×3.86 - 100×2 - 550) + floor(100×3.98)
    - {from: 2025-07-01, to: 2025-07-31, yen: 2274}
    # floor(522.58 + 85×20.21 + 100×3.86 - 100×2.4) + floor(100×3.98)
    - {from: 2025-08-01, to: 2025-08-31, yen: 2784}
---
name: the start campaign stops at zero and leaves the surcharge
pack: eo
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-12-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20, options: [net_set]}
  - {date: 2025-01-01, type: usage, from: 2024-12-01, to: 2024-12-31, kwh: 10}
until: 2025-02-01
# 10 × (34.55 + 3.86) = 384.10, under 550. The surcharge is 34.
expect: {bills: [{yen: 34}]}
---
name: the start campaign is not for an application of 19 December 2023
pack: eo
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-12-01, type: adopt, plan: standard, reading_day: 20, applied: 2023-12-19, supply_start: 2024-01-20}
  - {date: 2025-01-01, type: usage, from: 2024-12-01, to: 2024-12-31, kwh: 100}
until: 2025-02-01
expect:
  bills:
    # floor(522.58 + 85×20.21 + 100×3.86) + floor(100×3.49)
    - {from: 2024-12-01, to: 2024-12-31, yen: 2975}
---
name: the start campaign is for an application of 20 December 2023
pack: eo
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-12-01, type: adopt, plan: standard, reading_day: 20, applied: 2023-12-20, supply_start: 2024-01-20}
  - {date: 2025-01-01, type: usage, from: 2024-12-01, to: 2024-12-31, kwh: 100}
until: 2025-02-01
expect:
  bills:
    # floor(522.58 + 85×20.21 + 100×3.86 - 550) + floor(100×3.49)
    - {from: 2024-12-01, to: 2024-12-31, yen: 2425}
---
name: the start campaign is not for someone who left two months before applying
pack: eo
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-30, type: apply, plan: standard, reading_day: 20, route: move_in, wanted: 2024-12-01, left_on: 2024-09-01}
  - {date: 2024-11-30, type: accept}
  - {date: 2025-01-01, type: usage, from: 2024-12-01, to: 2024-12-31, kwh: 100}
until: 2025-02-01
expect:
  charges: {admin_fee: 0}
  bills:
    # floor(522.58 + 85×20.21 + 100×3.86) + floor(100×3.49)
    - {from: 2024-12-01, to: 2024-12-31, yen: 2975}
---
name: the start campaign is for someone who left three months before applying
pack: eo
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-30, type: apply, plan: standard, reading_day: 20, route: move_in, wanted: 2024-12-01, left_on: 2024-08-31}
  - {date: 2024-11-30, type: accept}
  - {date: 2025-01-01, type: usage, from: 2024-12-01, to: 2024-12-31, kwh: 100}
until: 2025-02-01
expect:
  bills:
    # floor(522.58 + 85×20.21 + 100×3.86 - 550) + floor(100×3.49)
    - {from: 2024-12-01, to: 2024-12-31, yen: 2425}
---
name: the net set starts and stops on the first of the next month
pack: eo
settings: {campaigns: false}
market: {fuel: {2024-06: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-07: *fuel, 2024-08: *fuel}}
events:
  - {date: 2024-11-01, type: adopt, plan: simple, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-11-01, type: add_option, option: net_set}
  - {date: 2024-12-01, type: usage, from: 2024-11-01, to: 2024-11-30, kwh: 100}
  - {date: 2024-12-31, type: remove_option, option: net_set}
  - {date: 2025-01-01, type: usage, from: 2024-12-01, to: 2024-12-31, kwh: 100}
  - {date: 2025-02-01, type: usage, from: 2025-01-01, to: 2025-01-31, kwh: 100}
until: 2025-03-01
expect:
  notices: [{date: 2024-11-01, kind: option_change}, {date: 2024-12-31, kind: option_change}]
  bills:
    # floor(1875.27 + 100×23.52 + 100×3.86) + floor(100×3.49)
    - {from: 2024-11-01, to: 2024-11-30, yen: 4962}
    # floor(1856.52 + 100×23.28 + 100×3.86) + floor(100×3.49)
    - {from: 2024-12-01, to: 2024-12-31, yen: 4919}
    # floor(1875.27 + 100×23.52 + 100×3.86 - 100×2.5) + floor(100×3.49)
    - {from: 2025-01-01, to: 2025-01-31, yen: 4712}
---
name: a month billed after a change of plan keeps the plan that it was used under
pack: eo
settings: {campaigns: false}
market: {fuel: {2024-06: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-07: *fuel}}
events:
  - {date: 2024-11-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-11-01, type: change_plan, plan: simple}
  - {date: 2024-12-01, type: usage, from: 2024-11-01, to: 2024-11-30, kwh: 100}
  - {date: 2025-01-01, type: usage, from: 2024-12-01, to: 2024-12-31, kwh: 100}
until: 2025-02-01
expect:
  invoices: [{date: 2025-01-01, yen: 6275}]
  bills:
    # floor(522.58 + 85×20.21 + 100×3.86) + floor(100×3.49)
    - {from: 2024-11-01, to: 2024-11-30, yen: 2975}
    # floor(1875.27 + 100×23.52 + 100×3.86) + floor(100×3.49)
    - {from: 2024-12-01, to: 2024-12-31, yen: 4962}
---
name: all_electric has holidays of its own
pack: eo
settings: {campaigns: false}
market: {fuel: {2024-12: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2025-05-01, type: adopt, plan: all_electric, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2025-06-01, type: usage, from: 2025-05-01, to: 2025-05-31, profile: [1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1]}
until: 2025-07-01
# 22 weekdays less 1, 2, 5 and 6 May leave 18, of 14 daytime kWh each. Nights are 31 × 16.
expect:
  bills:
    # floor(2288.93 + 252×24.92 + 740×21.66 + 496×14.60 + 1488×3.86) + floor(1488×3.98)
    - {from: 2025-05-01, to: 2025-05-31, kwh: 1488, yen: 43504}
---
name: each band is rounded by itself, and a month of no use pays half the basic charge
pack: eo
settings: {campaigns: false}
market: {fuel: {2024-06: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-07: *fuel}}
events:
  - {date: 2024-11-01, type: adopt, plan: all_electric, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-12-01, type: usage, from: 2024-11-01, to: 2024-11-30, bands: {day: 10.5, living: 20.5, night: 30.5}, max_kw: 10.4}
  - {date: 2025-01-01, type: usage, from: 2024-12-01, to: 2024-12-31, bands: {day: 0, living: 0, night: 0}, max_kw: 0}
until: 2025-02-01
expect:
  bills:
    # floor(2288.93 + 11×24.92 + 21×21.66 + 31×14.60 + 63×3.86) + floor(63×3.49)
    - {from: 2024-11-01, to: 2024-11-30, kwh: 63, yen: 3932}
    # floor(2288.93/2)
    - {from: 2024-12-01, to: 2024-12-31, kwh: 0, yen: 1144}
---
name: a peak sets the kW for its own month and the eleven after
pack: eo
settings: {campaigns: false}
market:
  fuel: {2024-06: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-07: *fuel, 2024-08: *fuel, 2024-09: *fuel, 2024-10: *fuel, 2024-11: *fuel, 2024-12: *fuel, 2025-01: *fuel, 2025-02: *fuel, 2025-03: *fuel, 2025-04: *fuel, 2025-05: *fuel, 2025-06: *fuel}
events:
  - {date: 2024-11-01, type: adopt, plan: all_electric, reading_day: 20, supply_start: 2024-11-01}
  - {date: 2024-12-01, type: usage, from: 2024-11-01, to: 2024-11-30, bands: &use {day: 0, living: 0, night: 100}, max_kw: 12.5}
  - {date: 2025-01-01, type: usage, from: 2024-12-01, to: 2024-12-31, bands: *use, max_kw: 11}
  - {date: 2025-02-01, type: usage, from: 2025-01-01, to: 2025-01-31, bands: *use, max_kw: 4}
  - {date: 2025-03-01, type: usage, from: 2025-02-01, to: 2025-02-28, bands: *use, max_kw: 4}
  - {date: 2025-04-01, type: usage, from: 2025-03-01, to: 2025-03-31, bands: *use, max_kw: 4}
  - {date: 2025-05-01, type: usage, from: 2025-04-01, to: 2025-04-30, bands: *use, max_kw: 4}
  - {date: 2025-06-01, type: usage, from: 2025-05-01, to: 2025-05-31, bands: *use, max_kw: 4}
  - {date: 2025-07-01, type: usage, from: 2025-06-01, to: 2025-06-30, bands: *use, max_kw: 4}
  - {date: 2025-08-01, type: usage, from: 2025-07-01, to: 2025-07-31, bands: *use, max_kw: 4}
  - {date: 2025-09-01, type: usage, from: 2025-08-01, to: 2025-08-31, bands: *use, max_kw: 4}
  - {date: 2025-10-01, type: usage, from: 2025-09-01, to: 2025-09-30, bands: *use, max_kw: 4}
  - {date: 2025-11-01, type: usage, from: 2025-10-01, to: 2025-10-31, bands: *use, max_kw: 4}
  - {date: 2025-12-01, type: usage, from: 2025-11-01, to: 2025-11-30, bands: *use, max_kw: 4}
until: 2026-01-01
expect:
  bills:
    # floor(2288.93 + 3×396.09 + 100×14.60 + 100×3.86) + floor(100×3.49)
    - {from: 2024-11-01, to: 2024-11-30, yen: 5672}
    # floor(2288.93 + 3×396.09 + 100×14.60 + 100×3.86) + floor(100×3.98)
    - {from: 2025-10-01, to: 2025-10-31, yen: 5721}
    # floor(2288.93 + 1×396.09 + 100×14.60 + 100×3.86) + floor(100×3.98)
    - {from: 2025-11-01, to: 2025-11-30, yen: 4929}
---
name: a peak in a later month does not reach back to a bill still to be issued
pack: eo
settings: {campaigns: false}
market: {fuel: {2024-06: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-01, type: adopt, plan: all_electric, reading_day: 20, supply_start: 2024-11-01}
  - {date: 2024-12-01, type: usage, from: 2024-11-01, to: 2024-11-30, bands: {day: 0, living: 0, night: 100}, max_kw: 5}
  - {date: 2025-01-01, type: usage, from: 2024-12-01, to: 2024-12-31, bands: {day: 0, living: 0, night: 100}, max_kw: 15}
expect:
  bills:
    # floor(2288.93 + 100×14.60 + 100×3.86) + floor(100×3.49)
    - {from: 2024-11-01, to: 2024-11-30, yen: 4483}
---
name: a peak under the old plan counts after a change to all_electric
pack: eo
settings: {campaigns: false}
market: {fuel: {2024-06: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-07: *fuel}}
events:
  - {date: 2024-11-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-11-01, type: change_plan, plan: all_electric}
  - {date: 2024-12-01, type: usage, from: 2024-11-01, to: 2024-11-30, kwh: 100, max_kw: 12}
  - {date: 2025-01-01, type: usage, from: 2024-12-01, to: 2024-12-31, bands: {day: 0, living: 0, night: 100}, max_kw: 5}
until: 2025-02-01
expect:
  bills:
    # floor(2288.93 + 2×396.09 + 100×14.60 + 100×3.86) + floor(100×3.49)
    - {from: 2024-12-01, to: 2024-12-31, yen: 5276}
---
name: a corrected peak corrects the later bills too
pack: eo
settings: {campaigns: false}
market: {fuel: {2024-06: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-07: *fuel}}
events:
  - {date: 2024-11-01, type: adopt, plan: all_electric, reading_day: 20, supply_start: 2024-11-01}
  - {date: 2024-12-01, type: usage, from: 2024-11-01, to: 2024-11-30, bands: &use {day: 0, living: 0, night: 100}, max_kw: 14}
  - {date: 2025-01-01, type: usage, from: 2024-12-01, to: 2024-12-31, bands: *use, max_kw: 4}
  - {date: 2025-02-05, type: usage, from: 2024-11-01, to: 2024-11-30, bands: *use, max_kw: 4}
expect:
  notices: [{date: 2025-02-05, kind: correction}]
  bills:
    # floor(2288.93 + 100×14.60 + 100×3.86) + floor(100×3.49)
    - {from: 2024-11-01, to: 2024-11-30, yen: 4483}
    # floor(2288.93 + 100×14.60 + 100×3.86) + floor(100×3.49)
    - {from: 2024-12-01, to: 2024-12-31, yen: 4483}
---
name: an unqualified all_electric contract is rated again as standard from its start, with no fee
pack: eo
settings: {campaigns: false}
market: {fuel: {2024-06: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-01, type: adopt, plan: all_electric, reading_day: 20, supply_start: 2024-11-01}
  - {date: 2024-12-01, type: usage, from: 2024-11-01, to: 2024-11-30, bands: {day: 50, living: 150, night: 400}, max_kw: 5}
  - {date: 2025-01-10, type: disqualify}
expect:
  plan: standard
  charges: {cancellation_fee: 0}
  notices: [{date: 2025-01-10, kind: correction}]
  bills:
    # floor(522.58 + 105×20.21 + 180×25.61 + 300×28.59 + 600×3.86) + floor(600×3.49)
    - {from: 2024-11-01, to: 2024-11-30, yen: 20241}
---
name: a net set that did not qualify is rated again without it
pack: eo
settings: {campaigns: false}
market: {fuel: {2024-06: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-01, type: adopt, plan: simple, reading_day: 20, supply_start: 2024-11-01, options: [net_set]}
  - {date: 2024-12-01, type: usage, from: 2024-11-01, to: 2024-11-30, kwh: 100}
  - {date: 2025-01-10, type: disqualify, option: net_set}
expect:
  balance: 4962
  notices: [{date: 2025-01-10, kind: correction}]
  bills:
    # floor(1875.27 + 100×23.52 + 100×3.86) + floor(100×3.49)
    - {from: 2024-11-01, to: 2024-11-30, yen: 4962}
---
name: a plan with no conditions cannot be disqualified
pack: eo
events:
  - {date: 2024-11-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-11-10, type: disqualify}
expect: {plan: standard, refused: [{type: disqualify, code: no_grounds}]}
