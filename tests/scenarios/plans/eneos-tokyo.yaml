# A bill for every plan of the area. The fuel prices average 51,500 yen, so the fuel unit is -34.6 × 0.183 = -6.33.

name: tokyo_a has one fixed charge for a contract
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_a, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
expect:
  bills:
    # floor(328.08 + 392×29.79 - 400×6.33) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 10869}
---
name: tokyo_all_electric is billed by amperes or by kVA
pack: eneos
market: {fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel, 2024-09: *fuel}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_all_electric, amperes: 40, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-09, type: change_capacity, amperes: 15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, bands: {day: 150, night: 250}}
  - {date: 2025-01-09, type: change_capacity, kva: 8}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, bands: {day: 150, night: 250}}
  - {date: 2025-02-10, type: usage, from: 2025-01-10, to: 2025-02-09, bands: {day: 150, night: 250}}
expect:
  bills:
    # floor(4×280.57 + 150×35.75 + 250×27.85 - 400×6.33) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 12311}
    # floor(420.85 + 150×35.75 + 250×27.85 - 400×6.33) + floor(400×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 11609}
    # floor(8×280.57 + 150×35.75 + 250×27.85 - 400×6.33) + floor(400×3.49)
    - {from: 2025-01-10, to: 2025-02-09, yen: 13433}
---
name: tokyo_ev is billed by amperes or by kVA
pack: eneos
market: {fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel, 2024-09: *fuel}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_ev, amperes: 40, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-09, type: change_capacity, amperes: 15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, bands: {basic: 400, ev: 100}}
  - {date: 2025-01-09, type: change_capacity, kva: 8}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, bands: {basic: 400, ev: 100}}
  - {date: 2025-02-10, type: usage, from: 2025-01-10, to: 2025-02-09, bands: {basic: 400, ev: 100}}
expect:
  bills:
    # floor(4×311.75 + 400×35.40 + 100×27.85 - 500×6.33) + floor(500×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 16772}
    # floor(467.63 + 400×35.40 + 100×27.85 - 500×6.33) + floor(500×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 15992}
    # floor(8×311.75 + 400×35.40 + 100×27.85 - 500×6.33) + floor(500×3.49)
    - {from: 2025-01-10, to: 2025-02-09, yen: 18019}
---
name: tokyo_power is billed by kW, in summer and after it
pack: eneos
market: {fuel: {2024-04: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-05: *fuel}}
events:
  - {date: 2024-08-10, type: adopt, plan: tokyo_power, kw: 5, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-10, type: usage, from: 2024-08-10, to: 2024-09-09, kwh: 400}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 400}
expect:
  bills:
    # floor(5×1045.84 + 400×27.14 - 400×6.33) + floor(400×3.49)
    - {from: 2024-08-10, to: 2024-09-09, yen: 14949}
    # floor(5×1045.84 + 400×25.57 - 400×6.33) + floor(400×3.49)
    - {from: 2024-09-10, to: 2024-10-09, yen: 14321}
---
name: tokyo_self_consumption is billed by kVA
pack: eneos
market: {fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_self_consumption, kva: 12, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-09, type: change_capacity, kva: 6}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, kwh: 400}
expect:
  bills:
    # floor(2400 + 2×300 + 400×32.50 - 400×6.33) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 14864}
    # floor(1400 + 400×32.50 - 400×6.33) + floor(400×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 13264}
---
name: tokyo_v is billed by amperes or by kVA
pack: eneos
market: {fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel, 2024-09: *fuel}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 40, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-09, type: change_capacity, amperes: 15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
  - {date: 2025-01-09, type: change_capacity, kva: 8}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, kwh: 400}
  - {date: 2025-02-10, type: usage, from: 2025-01-10, to: 2025-02-09, kwh: 400}
expect:
  bills:
    # floor(4×311.75 + 120×29.80 + 180×34.85 + 100×36.90 - 400×6.33) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 13650}
    # floor(467.63 + 120×29.80 + 180×34.85 + 100×36.90 - 400×6.33) + floor(400×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 12870}
    # floor(8×311.75 + 120×29.80 + 180×34.85 + 100×36.90 - 400×6.33) + floor(400×3.49)
    - {from: 2025-01-10, to: 2025-02-09, yen: 14897}
