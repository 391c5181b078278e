# A bill for every plan of the area. The fuel prices average 50,500 yen, so the fuel unit is 23.4 × 0.165 = 3.86, and
# kansai_a's block pays 23.4 × 2.475 = 57.92.

name: kansai_a has one fixed charge for a contract
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: kansai_a, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
expect:
  bills:
    # floor(467.46 + 105×20.21 + 180×23.90 + 100×26.70 + 57.92 + 385×3.86) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 12501}
---
name: kansai_b is billed by kVA
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: kansai_b, kva: 12, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
expect:
  bills:
    # floor(12×423.71 + 120×16.19 + 180×19.57 + 100×21.82 + 400×3.86) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 15671}
---
name: kansai_ev_a has one fixed charge for a contract
pack: eneos
settings: {kansai_ev_a_basic_time_price: 25}
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: kansai_ev_a, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, bands: {basic: 400, ev: 100}}
expect:
  bills:
    # floor(522.58 + 400×25 + 100×15.36 + 500×3.86) + floor(500×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 15733}
---
name: kansai_ev_b is billed by kVA
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: kansai_ev_b, kva: 12, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, bands: {basic: 400, ev: 100}}
expect:
  bills:
    # floor(12×447.21 + 120×17.80 + 180×21.01 + 100×22.39 + 100×15.36 + 500×3.86) + floor(500×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 18734}
---
name: kansai_power is billed by kW, in summer and after it
pack: eneos
market: {fuel: {2024-04: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-05: *fuel}}
events:
  - {date: 2024-08-10, type: adopt, plan: kansai_power, kw: 5, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-10, type: usage, from: 2024-08-10, to: 2024-09-09, kwh: 400}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 400}
expect:
  bills:
    # floor(5×1025.06 + 400×14.33 + 400×3.86) + floor(400×3.49)
    - {from: 2024-08-10, to: 2024-09-09, yen: 13797}
    # floor(5×1025.06 + 400×12.84 + 400×3.86) + floor(400×3.49)
    - {from: 2024-09-10, to: 2024-10-09, yen: 13201}
