# A bill for every plan, without the net set and then with it. The fuel unit is 3.86.

name: simple is billed at its prices
pack: eo
settings: {campaigns: false}
market: {fuel: {2024-06: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-07: *fuel}}
events:
  - {date: 2024-11-01, type: adopt, plan: simple, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-11-01, type: add_option, option: net_set}
  - {date: 2024-12-01, type: usage, from: 2024-11-01, to: 2024-11-30, kwh: 400}
  - {date: 2025-01-01, type: usage, from: 2024-12-01, to: 2024-12-31, kwh: 400}
until: 2025-02-01
expect:
  bills:
    # floor(1875.27 + 400×23.52 + 400×3.86) + floor(400×3.49)
    - {from: 2024-11-01, to: 2024-11-30, yen: 14223}
    # floor(1856.52 + 400×23.28 + 400×3.86) + floor(400×3.49)
    - {from: 2024-12-01, to: 2024-12-31, yen: 14108}
---
name: standard is billed at its prices
pack: eo
settings: {campaigns: false}
market: {fuel: {2024-06: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-07: *fuel}}
events:
  - {date: 2024-11-01, type: adopt, plan: standard, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-11-01, type: add_option, option: net_set}
  - {date: 2024-12-01, type: usage, from: 2024-11-01, to: 2024-11-30, kwh: 400}
  - {date: 2025-01-01, type: usage, from: 2024-12-01, to: 2024-12-31, kwh: 400}
until: 2025-02-01
expect:
  bills:
    # floor(522.58 + 15×0 + 105×20.21 + 180×25.61 + 100×28.59 + 400×3.86) + floor(400×3.49)
    - {from: 2024-11-01, to: 2024-11-30, yen: 13053}
    # floor(0 + 15×34.55 + 105×20.01 + 180×25.35 + 100×28.30 + 400×3.86) + floor(400×3.49)
    - {from: 2024-12-01, to: 2024-12-31, yen: 12952}
---
name: all_electric is billed at its prices
pack: eo
settings: {campaigns: false}
market: {fuel: {2024-06: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-07: *fuel}}
events:
  - {date: 2024-11-01, type: adopt, plan: all_electric, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-11-01, type: add_option, option: net_set}
  - {date: 2024-12-01, type: usage, from: 2024-11-01, to: 2024-11-30, bands: {day: 100, living: 100, night: 200}, max_kw: 12}
  - {date: 2025-01-01, type: usage, from: 2024-12-01, to: 2024-12-31, bands: {day: 100, living: 100, night: 200}, max_kw: 12}
until: 2025-02-01
expect:
  bills:
    # floor(2288.93 + 2×396.09 + 100×24.92 + 100×21.66 + 200×14.60 + 400×3.86) + floor(400×3.49)
    - {from: 2024-11-01, to: 2024-11-30, yen: 13599}
    # floor(2178.93 + 2×396.09 + 100×24.92 + 100×21.66 + 200×14.60 + 400×3.86) + floor(400×3.49)
    - {from: 2024-12-01, to: 2024-12-31, yen: 13489}
---
name: all_electric is billed at its summer prices
pack: eo
settings: {campaigns: false}
market: {fuel: {2025-03: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2025-04: *fuel}}
events:
  - {date: 2025-08-01, type: adopt, plan: all_electric, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2025-08-01, type: add_option, option: net_set}
  - {date: 2025-09-01, type: usage, from: 2025-08-01, to: 2025-08-31, bands: {day: 100, living: 100, night: 200}, max_kw: 12}
  - {date: 2025-10-01, type: usage, from: 2025-09-01, to: 2025-09-30, bands: {day: 100, living: 100, night: 200}, max_kw: 12}
until: 2025-11-01
expect:
  bills:
    # floor(2288.93 + 2×396.09 + 100×27.42 + 100×21.66 + 200×14.60 + 400×3.86 - 400×2.4) + floor(400×3.98)
    - {from: 2025-08-01, to: 2025-08-31, yen: 13085}
    # floor(2178.93 + 2×396.09 + 100×27.42 + 100×21.66 + 200×14.60 + 400×3.86 - 400×2) + floor(400×3.98)
    - {from: 2025-09-01, to: 2025-09-30, yen: 13135}
---
name: renewable is billed at its prices
pack: eo
settings: {campaigns: false}
market: {fuel: {2024-06: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-07: *fuel}}
events:
  - {date: 2024-11-01, type: adopt, plan: renewable, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-11-01, type: add_option, option: net_set}
  - {date: 2024-12-01, type: usage, from: 2024-11-01, to: 2024-11-30, kwh: 400}
  - {date: 2025-01-01, type: usage, from: 2024-12-01, to: 2024-12-31, kwh: 400}
until: 2025-02-01
expect:
  bills:
    # floor(542.08 + 105×21.51 + 180×26.91 + 100×29.89 + 400×3.86) + floor(400×3.49)
    - {from: 2024-11-01, to: 2024-11-30, yen: 13573}
    # floor(537.75 + 105×21.31 + 180×26.65 + 100×29.60 + 400×3.86) + floor(400×3.49)
    - {from: 2024-12-01, to: 2024-12-31, yen: 13472}
