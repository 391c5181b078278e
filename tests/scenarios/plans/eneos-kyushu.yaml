# A bill for every plan of the area. The fuel prices average 42,800 yen, so the fuel unit is 15.4 × 0.136 = 2.09. The
# island unit is 2.7 × 0.003 = 0.01.

name: kyushu_a has one fixed charge for a contract
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: kyushu_a, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
expect:
  bills:
    # floor(325.27 + 388×18.36 + 400×2.09 + 400×0.01) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 9684}
---
name: kyushu_ev is billed by amperes or by kVA
pack: eneos
market: {fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel, 2024-09: *fuel}}
events:
  - {date: 2024-11-10, type: adopt, plan: kyushu_ev, amperes: 40, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-09, type: change_capacity, amperes: 15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, bands: {basic: 400, ev: 100}}
  - {date: 2025-01-09, type: change_capacity, kva: 8}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, bands: {basic: 400, ev: 100}}
  - {date: 2025-02-10, type: usage, from: 2025-01-10, to: 2025-02-09, bands: {basic: 400, ev: 100}}
expect:
  bills:
    # floor(4×316.24 + 400×25.64 + 100×14.58 + 500×2.09 + 500×0.01) + floor(500×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 15773}
    # floor(474.36 + 400×25.64 + 100×14.58 + 500×2.09 + 500×0.01) + floor(500×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 14983}
    # floor(8×316.24 + 400×25.64 + 100×14.58 + 500×2.09 + 500×0.01) + floor(500×3.49)
    - {from: 2025-01-10, to: 2025-02-09, yen: 17038}
---
name: kyushu_power is billed by kW, in summer and after it
pack: eneos
market: {fuel: {2024-04: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-05: *fuel}}
events:
  - {date: 2024-08-10, type: adopt, plan: kyushu_power, kw: 5, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-10, type: usage, from: 2024-08-10, to: 2024-09-09, kwh: 400}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 400}
expect:
  bills:
    # floor(5×913.62 + 400×17.40 + 400×2.09 + 400×0.01) + floor(400×3.49)
    - {from: 2024-08-10, to: 2024-09-09, yen: 13764}
    # floor(5×913.62 + 400×15.71 + 400×2.09 + 400×0.01) + floor(400×3.49)
    - {from: 2024-09-10, to: 2024-10-09, yen: 13088}
---
name: kyushu_v is billed by amperes or by kVA
pack: eneos
market: {fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel, 2024-09: *fuel}}
events:
  - {date: 2024-11-10, type: adopt, plan: kyushu_v, amperes: 40, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-09, type: change_capacity, amperes: 15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
  - {date: 2025-01-09, type: change_capacity, kva: 8}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, kwh: 400}
  - {date: 2025-02-10, type: usage, from: 2025-01-10, to: 2025-02-09, kwh: 400}
expect:
  bills:
    # floor(4×315.79 + 120×18.30 + 180×23.27 + 100×24.99 + 400×2.09 + 400×0.01) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 12382}
    # floor(473.69 + 120×18.30 + 180×23.27 + 100×24.99 + 400×2.09 + 400×0.01) + floor(400×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 11593}
    # floor(8×315.79 + 120×18.30 + 180×23.27 + 100×24.99 + 400×2.09 + 400×0.01) + floor(400×3.49)
    - {from: 2025-01-10, to: 2025-02-09, yen: 13645}
