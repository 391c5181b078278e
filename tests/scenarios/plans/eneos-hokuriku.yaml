# A bill for every plan of the area. The fuel prices average 39,400 yen, so the fuel unit is -40.4 × 0.165 = -6.67.

name: hokuriku_a has one fixed charge for a contract
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: hokuriku_a, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
expect:
  bills:
    # floor(315.71 + 392×30.85 - 400×6.67) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 11136}
---
name: hokuriku_ev is billed by amperes or by kVA
pack: eneos
market: {fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel, 2024-09: *fuel}}
events:
  - {date: 2024-11-10, type: adopt, plan: hokuriku_ev, amperes: 40, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-09, type: change_capacity, amperes: 15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, bands: {basic: 400, ev: 100}}
  - {date: 2025-01-09, type: change_capacity, kva: 8}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, bands: {basic: 400, ev: 100}}
  - {date: 2025-02-10, type: usage, from: 2025-01-10, to: 2025-02-09, bands: {basic: 400, ev: 100}}
expect:
  bills:
    # floor(4×302.50 + 400×34.74 + 100×26.97 - 500×6.67) + floor(500×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 16213}
    # floor(453.75 + 400×34.74 + 100×26.97 - 500×6.67) + floor(500×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 15456}
    # floor(8×302.50 + 400×34.74 + 100×26.97 - 500×6.67) + floor(500×3.49)
    - {from: 2025-01-10, to: 2025-02-09, yen: 17423}
---
name: hokuriku_power is billed by kW, in summer and after it
pack: eneos
market: {fuel: {2024-04: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-05: *fuel}}
events:
  - {date: 2024-08-10, type: adopt, plan: hokuriku_power, kw: 5, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-10, type: usage, from: 2024-08-10, to: 2024-09-09, kwh: 400}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 400}
expect:
  bills:
    # floor(5×1116.50 + 400×26.12 - 400×6.67) + floor(400×3.49)
    - {from: 2024-08-10, to: 2024-09-09, yen: 14758}
    # floor(5×1116.50 + 400×25.06 - 400×6.67) + floor(400×3.49)
    - {from: 2024-09-10, to: 2024-10-09, yen: 14334}
---
name: hokuriku_v is billed by amperes or by kVA
pack: eneos
market: {fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel, 2024-09: *fuel}}
events:
  - {date: 2024-11-10, type: adopt, plan: hokuriku_v, amperes: 40, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-09, type: change_capacity, amperes: 15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
  - {date: 2025-01-09, type: change_capacity, kva: 8}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, kwh: 400}
  - {date: 2025-02-10, type: usage, from: 2025-01-10, to: 2025-02-09, kwh: 400}
expect:
  bills:
    # floor(4×302.50 + 120×30.70 + 180×34.20 + 100×34.93 - 400×6.67) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 13271}
    # floor(453.75 + 120×30.70 + 180×34.20 + 100×34.93 - 400×6.67) + floor(400×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 12514}
    # floor(8×302.50 + 120×30.70 + 180×34.20 + 100×34.93 - 400×6.67) + floor(400×3.49)
    - {from: 2025-01-10, to: 2025-02-09, yen: 14481}
