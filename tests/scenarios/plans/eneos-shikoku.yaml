# A bill for every plan of the area. The fuel prices average 41,700 yen, so the fuel unit is -38.3 × 0.154 = -5.90,
# and shikoku_a's block pays -38.3 × 1.694 = -64.88.

name: shikoku_a has one fixed charge for a contract
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: shikoku_a, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
expect:
  bills:
    # floor(666.89 + 109×30.64 + 180×36.62 + 100×38.61 + -64.88 - 389×5.90) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 13495}
---
name: shikoku_b is billed by kVA
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: shikoku_b, kva: 12, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
expect:
  bills:
    # floor(12×397.10 + 120×27.11 + 180×31.84 + 100×34.34 - 400×5.90) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 16219}
---
name: shikoku_ev_a has one fixed charge for a contract
pack: eneos
settings: {shikoku_ev_a_basic_time_price: 37}
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: shikoku_ev_a, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, bands: {basic: 400, ev: 100}}
expect:
  bills:
    # floor(666.89 + 400×37 + 100×28.49 - 500×5.90) + floor(500×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 17110}
---
name: shikoku_ev_b is billed by kVA
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: shikoku_ev_b, kva: 12, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, bands: {basic: 400, ev: 100}}
expect:
  bills:
    # floor(12×397.10 + 120×27.24 + 180×32.77 + 100×35.29 + 100×28.49 - 500×5.90) + floor(500×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 19105}
---
name: shikoku_power is billed by kW, in summer and after it
pack: eneos
market: {fuel: {2024-04: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-05: *fuel}}
events:
  - {date: 2024-08-10, type: adopt, plan: shikoku_power, kw: 5, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-10, type: usage, from: 2024-08-10, to: 2024-09-09, kwh: 400}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 400}
expect:
  bills:
    # floor(5×1073.71 + 400×25.97 - 400×5.90) + floor(400×3.49)
    - {from: 2024-08-10, to: 2024-09-09, yen: 14792}
    # floor(5×1073.71 + 400×24.53 - 400×5.90) + floor(400×3.49)
    - {from: 2024-09-10, to: 2024-10-09, yen: 14216}
