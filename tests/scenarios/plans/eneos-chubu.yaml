# A bill for every plan of the area. The fuel prices average 57,000 yen, so the fuel unit is 11.1 × 0.233 = 2.59.

name: chubu_a has one fixed charge for a contract
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: chubu_a, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
expect:
  bills:
    # floor(274.59 + 392×21.17 + 400×2.59) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 11005}
---
name: chubu_ev is billed by amperes or by kVA
pack: eneos
market: {fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel, 2024-09: *fuel}}
events:
  - {date: 2024-11-10, type: adopt, plan: chubu_ev, amperes: 40, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-09, type: change_capacity, amperes: 15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, bands: {basic: 400, ev: 100}}
  - {date: 2025-01-09, type: change_capacity, kva: 8}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, bands: {basic: 400, ev: 100}}
  - {date: 2025-02-10, type: usage, from: 2025-01-10, to: 2025-02-09, bands: {basic: 400, ev: 100}}
expect:
  bills:
    # floor(4×321.14 + 400×26.87 + 100×16.51 + 500×2.59) + floor(500×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 16723}
    # floor(481.71 + 400×26.87 + 100×16.51 + 500×2.59) + floor(500×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 15920}
    # floor(8×321.14 + 400×26.87 + 100×16.51 + 500×2.59) + floor(500×3.49)
    - {from: 2025-01-10, to: 2025-02-09, yen: 18008}
---
name: chubu_power is billed by kW, in summer and after it
pack: eneos
market: {fuel: {2024-04: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-05: *fuel}}
events:
  - {date: 2024-08-10, type: adopt, plan: chubu_power, kw: 5, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-10, type: usage, from: 2024-08-10, to: 2024-09-09, kwh: 400}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 400}
expect:
  bills:
    # floor(5×1090.37 + 400×16.84 + 400×2.59) + floor(400×3.49)
    - {from: 2024-08-10, to: 2024-09-09, yen: 14619}
    # floor(5×1090.37 + 400×15.29 + 400×2.59) + floor(400×3.49)
    - {from: 2024-09-10, to: 2024-10-09, yen: 13999}
---
name: chubu_v is billed by amperes or by kVA
pack: eneos
market: {fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel, 2024-09: *fuel}}
events:
  - {date: 2024-11-10, type: adopt, plan: chubu_v, amperes: 40, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-09, type: change_capacity, amperes: 15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
  - {date: 2025-01-09, type: change_capacity, kva: 8}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, kwh: 400}
  - {date: 2025-02-10, type: usage, from: 2025-01-10, to: 2025-02-09, kwh: 400}
expect:
  bills:
    # floor(4×320.78 + 120×20.99 + 180×24.91 + 100×26.63 + 400×2.59) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 13380}
    # floor(481.17 + 120×20.99 + 180×24.91 + 100×26.63 + 400×2.59) + floor(400×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 12578}
    # floor(8×320.78 + 120×20.99 + 180×24.91 + 100×26.63 + 400×2.59) + floor(400×3.49)
    - {from: 2025-01-10, to: 2025-02-09, yen: 14663}
