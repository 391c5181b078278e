# A bill for every plan of the area. The fuel prices average 40,500 yen, so the fuel unit is -39.8 × 0.212 = -8.44.
# chugoku_a's block pays -39.8 × 3.185 = -126.76, and 2.7 × 0.017 = 0.05 for the islands.

name: chugoku_a has one fixed charge for a contract
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: chugoku_a, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
expect:
  bills:
    # floor(759.68 + 105×32.58 + 180×38.71 + 100×39.72 + -126.76 - 385×8.44 + 0.05) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 13140}
---
name: chugoku_b is billed by kVA
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: chugoku_b, kva: 12, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
expect:
  bills:
    # floor(12×447.97 + 120×29.90 + 180×35.55 + 100×36.44 - 400×8.44) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 17026}
---
name: chugoku_ev_a has one fixed charge for a contract
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: chugoku_ev_a, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, bands: {basic: 400, ev: 100}}
expect:
  bills:
    # floor(759.68 + 400×39.42 + 100×28.42 - 500×8.44) + floor(500×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 16894}
---
name: chugoku_ev_b is billed by kVA
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: chugoku_ev_b, kva: 12, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, bands: {basic: 400, ev: 100}}
expect:
  bills:
    # floor(12×447.97 + 120×30.05 + 180×36.14 + 100×38.01 + 100×28.42 - 500×8.44) + floor(500×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 19654}
---
name: chugoku_power is billed by kW, in summer and after it
pack: eneos
market: {fuel: {2024-04: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-05: *fuel}}
events:
  - {date: 2024-08-10, type: adopt, plan: chugoku_power, kw: 5, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-10, type: usage, from: 2024-08-10, to: 2024-09-09, kwh: 400}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 400}
expect:
  bills:
    # floor(5×1053.92 + 400×26.80 - 400×8.44) + floor(400×3.49)
    - {from: 2024-08-10, to: 2024-09-09, yen: 14009}
    # floor(5×1053.92 + 400×25.51 - 400×8.44) + floor(400×3.49)
    - {from: 2024-09-10, to: 2024-10-09, yen: 13493}
