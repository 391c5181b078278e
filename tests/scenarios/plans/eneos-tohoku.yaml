# A bill for every plan of the area. The fuel prices average 46,800 yen, so the fuel unit is -36.7 × 0.197 = -7.23.
# The island unit, 2.7 × 0.001, rounds to nothing.

name: tohoku_a has one fixed charge for a contract
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tohoku_a, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
expect:
  bills:
    # floor(358.95 + 393×29.61 - 400×7.23) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 10499}
---
name: tohoku_all_electric is billed by kVA
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tohoku_all_electric, kva: 12, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, bands: {day: 150, night: 250}}
expect:
  bills:
    # floor(4138.91 + 2×413.82 + 150×36.85 + 250×29.85 - 400×7.23) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 16460}
---
name: tohoku_ev is billed by amperes or by kVA
pack: eneos
market: {fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel, 2024-09: *fuel}}
events:
  - {date: 2024-11-10, type: adopt, plan: tohoku_ev, amperes: 40, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-09, type: change_capacity, amperes: 15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, bands: {basic: 400, ev: 100}}
  - {date: 2025-01-09, type: change_capacity, kva: 8}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, bands: {basic: 400, ev: 100}}
  - {date: 2025-02-10, type: usage, from: 2025-01-10, to: 2025-02-09, bands: {basic: 400, ev: 100}}
expect:
  bills:
    # floor(4×369.60 + 400×36.36 + 100×29.85 - 500×7.23) + floor(500×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 17137}
    # floor(554.40 + 400×36.36 + 100×29.85 - 500×7.23) + floor(500×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 16213}
    # floor(8×369.60 + 400×36.36 + 100×29.85 - 500×7.23) + floor(500×3.49)
    - {from: 2025-01-10, to: 2025-02-09, yen: 18615}
---
name: tohoku_power is billed by kW, in summer and after it
pack: eneos
market: {fuel: {2024-04: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-05: *fuel}}
events:
  - {date: 2024-08-10, type: adopt, plan: tohoku_power, kw: 5, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-10, type: usage, from: 2024-08-10, to: 2024-09-09, kwh: 400}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 400}
expect:
  bills:
    # floor(5×1190.89 + 400×27.09 - 400×7.23) + floor(400×3.49)
    - {from: 2024-08-10, to: 2024-09-09, yen: 15294}
    # floor(5×1190.89 + 400×25.64 - 400×7.23) + floor(400×3.49)
    - {from: 2024-09-10, to: 2024-10-09, yen: 14714}
---
name: tohoku_self_consumption is billed by kVA
pack: eneos
market: {fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel}}
events:
  - {date: 2024-11-10, type: adopt, plan: tohoku_self_consumption, kva: 12, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-09, type: change_capacity, kva: 6}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, kwh: 400}
expect:
  bills:
    # floor(2300 + 2×360 + 400×36 - 400×7.23) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 15924}
    # floor(1650 + 400×36 - 400×7.23) + floor(400×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 14554}
---
name: tohoku_v is billed by amperes or by kVA
pack: eneos
market: {fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel, 2024-09: *fuel}}
events:
  - {date: 2024-11-10, type: adopt, plan: tohoku_v, amperes: 40, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-09, type: change_capacity, amperes: 15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
  - {date: 2025-01-09, type: change_capacity, kva: 8}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, kwh: 400}
  - {date: 2025-02-10, type: usage, from: 2025-01-10, to: 2025-02-09, kwh: 400}
expect:
  bills:
    # floor(4×369.60 + 120×29.47 + 180×35.66 + 100×38.46 - 400×7.23) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 13783}
    # floor(554.40 + 120×29.47 + 180×35.66 + 100×38.46 - 400×7.23) + floor(400×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 12859}
    # floor(8×369.60 + 120×29.47 + 180×35.66 + 100×38.46 - 400×7.23) + floor(400×3.49)
    - {from: 2025-01-10, to: 2025-02-09, yen: 15262}
