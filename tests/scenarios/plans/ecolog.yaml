# A bill for every plan, class and size. The fuel unit is 20.6 × 0.221 × 0.5 = 2.28, and procurement 12.5 × 1.2 × 1.1
# - 12 = 4.50. The capacity fee is 136.37 × 1.1 = 150.007 a kW, cut at 0.01.

name: standard is billed in classes A, B and C
pack: ecolog
settings: {fuel_coefficient: 0.5, procurement_coefficient: 1.2, refund_below: 8, charge_above: 12, capacity_per_kw: 136.37, capacity_per_month: 125}
market:
  fuel: {2024-01: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-02: *fuel, 2024-03: *fuel, 2024-04: *fuel, 2024-05: *fuel, 2024-06: *fuel, 2024-07: *fuel, 2024-08: *fuel, 2024-09: *fuel, 2024-10: *fuel}
  jepx_average: {2024-06: 12.5, 2024-07: 12.5, 2024-08: 12.5, 2024-09: 12.5, 2024-10: 12.5, 2024-11: 12.5, 2024-12: 12.5, 2025-01: 12.5, 2025-02: 12.5, 2025-03: 12.5}
events:
  - {date: 2024-05-10, type: adopt, plan: standard, amperes: 5, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-06-09, type: change_capacity, amperes: 10}
  - {date: 2024-06-10, type: usage, from: 2024-05-10, to: 2024-06-09, kwh: 400}
  - {date: 2024-07-10, type: usage, from: 2024-06-10, to: 2024-07-09, kwh: 0}
  - {date: 2024-08-09, type: change_capacity, amperes: 15}
  - {date: 2024-08-10, type: usage, from: 2024-07-10, to: 2024-08-09, kwh: 400}
  - {date: 2024-09-09, type: change_capacity, amperes: 20}
  - {date: 2024-09-10, type: usage, from: 2024-08-10, to: 2024-09-09, kwh: 400}
  - {date: 2024-10-09, type: change_capacity, amperes: 30}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 400}
  - {date: 2024-11-09, type: change_capacity, amperes: 40}
  - {date: 2024-11-10, type: usage, from: 2024-10-10, to: 2024-11-09, kwh: 400}
  - {date: 2024-12-09, type: change_capacity, amperes: 50}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
  - {date: 2025-01-09, type: change_capacity, amperes: 60}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, kwh: 400}
  - {date: 2025-02-09, type: change_capacity, kva: 8}
  - {date: 2025-02-10, type: usage, from: 2025-01-10, to: 2025-02-09, kwh: 400}
  - {date: 2025-03-10, type: usage, from: 2025-02-10, to: 2025-03-09, kwh: 400}
expect:
  bills:
    # floor(248.71 + 393×18.58 + 400×(2.28 + 4.50) + 125×1.1) + floor(400×3.49)
    - {from: 2024-05-10, to: 2024-06-09, yen: 11796}
    # floor(261.80)
    - {from: 2024-06-10, to: 2024-07-09, yen: 261}
    # floor(313.50 + 120×18.58 + 180×25.33 + 100×29.28 + 400×(2.28 + 4.50) + 150) + floor(400×3.49)
    - {from: 2024-07-10, to: 2024-08-09, yen: 14288}
    # floor(470.25 + 120×18.58 + 180×25.33 + 100×29.28 + 400×(2.28 + 4.50) + 225.01) + floor(400×3.49)
    - {from: 2024-08-10, to: 2024-09-09, yen: 14520}
    # floor(627.00 + 120×18.58 + 180×25.33 + 100×29.28 + 400×(2.28 + 4.50) + 300.01) + floor(400×3.49)
    - {from: 2024-09-10, to: 2024-10-09, yen: 14752}
    # floor(940.50 + 120×18.58 + 180×25.33 + 100×29.28 + 400×(2.28 + 4.50) + 450.02) + floor(400×3.49)
    - {from: 2024-10-10, to: 2024-11-09, yen: 15215}
    # floor(1254.00 + 120×18.58 + 180×25.33 + 100×29.28 + 400×(2.28 + 4.50) + 600.02) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 15679}
    # floor(1567.50 + 120×18.58 + 180×25.33 + 100×29.28 + 400×(2.28 + 4.50) + 750.03) + floor(400×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 16142}
    # floor(1881.00 + 120×18.58 + 180×25.33 + 100×29.28 + 400×(2.28 + 4.50) + 900.04) + floor(400×3.49)
    - {from: 2025-01-10, to: 2025-02-09, yen: 16606}
    # floor(8×313.50 + 120×18.58 + 180×25.33 + 100×29.28 + 400×(2.28 + 4.50) + 1200.05) + floor(400×3.49)
    - {from: 2025-02-10, to: 2025-03-09, yen: 17533}
---
name: double is billed in classes A, B and C
pack: ecolog
settings: {fuel_coefficient: 0.5, procurement_coefficient: 1.2, refund_below: 8, charge_above: 12, capacity_per_kw: 136.37, capacity_per_month: 125}
market:
  fuel: {2024-01: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-02: *fuel, 2024-03: *fuel, 2024-04: *fuel, 2024-05: *fuel, 2024-06: *fuel, 2024-07: *fuel, 2024-08: *fuel, 2024-09: *fuel, 2024-10: *fuel}
  jepx_average: {2024-06: 12.5, 2024-07: 12.5, 2024-08: 12.5, 2024-09: 12.5, 2024-10: 12.5, 2024-11: 12.5, 2024-12: 12.5, 2025-01: 12.5, 2025-02: 12.5, 2025-03: 12.5}
events:
  - {date: 2024-05-10, type: adopt, plan: double, amperes: 5, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-06-09, type: change_capacity, amperes: 10}
  - {date: 2024-06-10, type: usage, from: 2024-05-10, to: 2024-06-09, kwh: 400}
  - {date: 2024-07-10, type: usage, from: 2024-06-10, to: 2024-07-09, kwh: 0}
  - {date: 2024-08-09, type: change_capacity, amperes: 15}
  - {date: 2024-08-10, type: usage, from: 2024-07-10, to: 2024-08-09, kwh: 400}
  - {date: 2024-09-09, type: change_capacity, amperes: 20}
  - {date: 2024-09-10, type: usage, from: 2024-08-10, to: 2024-09-09, kwh: 400}
  - {date: 2024-10-09, type: change_capacity, amperes: 30}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 400}
  - {date: 2024-11-09, type: change_capacity, amperes: 40}
  - {date: 2024-11-10, type: usage, from: 2024-10-10, to: 2024-11-09, kwh: 400}
  - {date: 2024-12-09, type: change_capacity, amperes: 50}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
  - {date: 2025-01-09, type: change_capacity, amperes: 60}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, kwh: 400}
  - {date: 2025-02-09, type: change_capacity, kva: 8}
  - {date: 2025-02-10, type: usage, from: 2025-01-10, to: 2025-02-09, kwh: 400}
  - {date: 2025-03-10, type: usage, from: 2025-02-10, to: 2025-03-09, kwh: 400}
expect:
  bills:
    # floor(235.62 + 393×18.58 + 400×(2.28 + 4.50) + 125×1.1) + floor(400×3.49)
    - {from: 2024-05-10, to: 2024-06-09, yen: 11783}
    # floor(261.80)
    - {from: 2024-06-10, to: 2024-07-09, yen: 261}
    # floor(297.00 + 120×18.58 + 180×25.33 + 100×29.28 + 400×(2.28 + 4.50) + 150) + floor(400×3.49)
    - {from: 2024-07-10, to: 2024-08-09, yen: 14272}
    # floor(445.50 + 120×18.58 + 180×25.33 + 100×29.28 + 400×(2.28 + 4.50) + 225.01) + floor(400×3.49)
    - {from: 2024-08-10, to: 2024-09-09, yen: 14495}
    # floor(594.00 + 120×18.58 + 180×25.33 + 100×29.28 + 400×(2.28 + 4.50) + 300.01) + floor(400×3.49)
    - {from: 2024-09-10, to: 2024-10-09, yen: 14719}
    # floor(891.00 + 120×18.58 + 180×25.33 + 100×29.28 + 400×(2.28 + 4.50) + 450.02) + floor(400×3.49)
    - {from: 2024-10-10, to: 2024-11-09, yen: 15166}
    # floor(1188.00 + 120×18.58 + 180×25.33 + 100×29.28 + 400×(2.28 + 4.50) + 600.02) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 15613}
    # floor(1485.00 + 120×18.58 + 180×25.33 + 100×29.28 + 400×(2.28 + 4.50) + 750.03) + floor(400×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 16060}
    # floor(1782.00 + 120×18.58 + 180×25.33 + 100×29.28 + 400×(2.28 + 4.50) + 900.04) + floor(400×3.49)
    - {from: 2025-01-10, to: 2025-02-09, yen: 16507}
    # floor(8×297 + 120×18.58 + 180×25.33 + 100×29.28 + 400×(2.28 + 4.50) + 1200.05) + floor(400×3.49)
    - {from: 2025-02-10, to: 2025-03-09, yen: 17401}
---
name: business is billed in classes A, B and C
pack: ecolog
settings: {fuel_coefficient: 0.5, procurement_coefficient: 1.2, refund_below: 8, charge_above: 12, capacity_per_kw: 136.37, capacity_per_month: 125}
market:
  fuel: {2024-01: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-02: *fuel, 2024-03: *fuel, 2024-04: *fuel, 2024-05: *fuel, 2024-06: *fuel, 2024-07: *fuel, 2024-08: *fuel, 2024-09: *fuel, 2024-10: *fuel}
  jepx_average: {2024-06: 12.5, 2024-07: 12.5, 2024-08: 12.5, 2024-09: 12.5, 2024-10: 12.5, 2024-11: 12.5, 2024-12: 12.5, 2025-01: 12.5, 2025-02: 12.5, 2025-03: 12.5}
events:
  - {date: 2024-05-10, type: adopt, plan: business, amperes: 5, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-06-09, type: change_capacity, amperes: 10}
  - {date: 2024-06-10, type: usage, from: 2024-05-10, to: 2024-06-09, kwh: 400}
  - {date: 2024-07-10, type: usage, from: 2024-06-10, to: 2024-07-09, kwh: 0}
  - {date: 2024-08-09, type: change_capacity, amperes: 15}
  - {date: 2024-08-10, type: usage, from: 2024-07-10, to: 2024-08-09, kwh: 400}
  - {date: 2024-09-09, type: change_capacity, amperes: 20}
  - {date: 2024-09-10, type: usage, from: 2024-08-10, to: 2024-09-09, kwh: 400}
  - {date: 2024-10-09, type: change_capacity, amperes: 30}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 400}
  - {date: 2024-11-09, type: change_capacity, amperes: 40}
  - {date: 2024-11-10, type: usage, from: 2024-10-10, to: 2024-11-09, kwh: 400}
  - {date: 2024-12-09, type: change_capacity, amperes: 50}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
  - {date: 2025-01-09, type: change_capacity, amperes: 60}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, kwh: 400}
  - {date: 2025-02-09, type: change_capacity, kva: 8}
  - {date: 2025-02-10, type: usage, from: 2025-01-10, to: 2025-02-09, kwh: 400}
  - {date: 2025-03-10, type: usage, from: 2025-02-10, to: 2025-03-09, kwh: 400}
expect:
  bills:
    # floor(261.80 + 393×18.58 + 400×(2.28 + 4.50) + 125×1.1) + floor(400×3.49)
    - {from: 2024-05-10, to: 2024-06-09, yen: 11809}
    # floor(261.80)
    - {from: 2024-06-10, to: 2024-07-09, yen: 261}
    # floor(330.00 + 120×18.58 + 180×25.33 + 100×28.40 + 400×(2.28 + 4.50) + 150) + floor(400×3.49)
    - {from: 2024-07-10, to: 2024-08-09, yen: 14217}
    # floor(495.00 + 120×18.58 + 180×25.33 + 100×28.40 + 400×(2.28 + 4.50) + 225.01) + floor(400×3.49)
    - {from: 2024-08-10, to: 2024-09-09, yen: 14457}
    # floor(660.00 + 120×18.58 + 180×25.33 + 100×28.40 + 400×(2.28 + 4.50) + 300.01) + floor(400×3.49)
    - {from: 2024-09-10, to: 2024-10-09, yen: 14697}
    # floor(990.00 + 120×18.58 + 180×25.33 + 100×28.40 + 400×(2.28 + 4.50) + 450.02) + floor(400×3.49)
    - {from: 2024-10-10, to: 2024-11-09, yen: 15177}
    # floor(1320.00 + 120×18.58 + 180×25.33 + 100×28.40 + 400×(2.28 + 4.50) + 600.02) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 15657}
    # floor(1650.00 + 120×18.58 + 180×25.33 + 100×28.40 + 400×(2.28 + 4.50) + 750.03) + floor(400×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 16137}
    # floor(1980.00 + 120×18.58 + 180×25.33 + 100×28.40 + 400×(2.28 + 4.50) + 900.04) + floor(400×3.49)
    - {from: 2025-01-10, to: 2025-02-09, yen: 16617}
    # floor(8×330 + 120×18.58 + 180×25.33 + 100×28.40 + 400×(2.28 + 4.50) + 1200.05) + floor(400×3.49)
    - {from: 2025-02-10, to: 2025-03-09, yen: 17577}
---
name: e_lighting is billed in classes A, B and C
pack: ecolog
settings: {fuel_coefficient: 0.5, procurement_coefficient: 1.2, refund_below: 8, charge_above: 12, capacity_per_kw: 136.37, capacity_per_month: 125}
market:
  fuel: {2024-01: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-02: *fuel, 2024-03: *fuel, 2024-04: *fuel, 2024-05: *fuel, 2024-06: *fuel, 2024-07: *fuel, 2024-08: *fuel, 2024-09: *fuel, 2024-10: *fuel}
  jepx_average: {2024-06: 12.5, 2024-07: 12.5, 2024-08: 12.5, 2024-09: 12.5, 2024-10: 12.5, 2024-11: 12.5, 2024-12: 12.5, 2025-01: 12.5, 2025-02: 12.5, 2025-03: 12.5}
events:
  - {date: 2024-05-10, type: adopt, plan: e_lighting, amperes: 5, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-06-09, type: change_capacity, amperes: 10}
  - {date: 2024-06-10, type: usage, from: 2024-05-10, to: 2024-06-09, kwh: 400}
  - {date: 2024-07-10, type: usage, from: 2024-06-10, to: 2024-07-09, kwh: 0}
  - {date: 2024-08-09, type: change_capacity, amperes: 15}
  - {date: 2024-08-10, type: usage, from: 2024-07-10, to: 2024-08-09, kwh: 400}
  - {date: 2024-09-09, type: change_capacity, amperes: 20}
  - {date: 2024-09-10, type: usage, from: 2024-08-10, to: 2024-09-09, kwh: 400}
  - {date: 2024-10-09, type: change_capacity, amperes: 30}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 400}
  - {date: 2024-11-09, type: change_capacity, amperes: 40}
  - {date: 2024-11-10, type: usage, from: 2024-10-10, to: 2024-11-09, kwh: 400}
  - {date: 2024-12-09, type: change_capacity, amperes: 50}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
  - {date: 2025-01-09, type: change_capacity, amperes: 60}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, kwh: 400}
  - {date: 2025-02-09, type: change_capacity, kva: 8}
  - {date: 2025-02-10, type: usage, from: 2025-01-10, to: 2025-02-09, kwh: 400}
  - {date: 2025-03-10, type: usage, from: 2025-02-10, to: 2025-03-09, kwh: 400}
expect:
  bills:
    # floor(235.62 + 393×16.72 + 400×(2.28 + 4.50) + 125×1.1) + floor(400×3.49)
    - {from: 2024-05-10, to: 2024-06-09, yen: 11052}
    # floor(261.80)
    - {from: 2024-06-10, to: 2024-07-09, yen: 261}
    # floor(297.00 + 120×16.72 + 180×22.80 + 100×26.35 + 400×(2.28 + 4.50) + 150) + floor(400×3.49)
    - {from: 2024-07-10, to: 2024-08-09, yen: 13300}
    # floor(445.50 + 120×16.72 + 180×22.80 + 100×26.35 + 400×(2.28 + 4.50) + 225.01) + floor(400×3.49)
    - {from: 2024-08-10, to: 2024-09-09, yen: 13523}
    # floor(594.00 + 120×16.72 + 180×22.80 + 100×26.35 + 400×(2.28 + 4.50) + 300.01) + floor(400×3.49)
    - {from: 2024-09-10, to: 2024-10-09, yen: 13747}
    # floor(891.00 + 120×16.72 + 180×22.80 + 100×26.35 + 400×(2.28 + 4.50) + 450.02) + floor(400×3.49)
    - {from: 2024-10-10, to: 2024-11-09, yen: 14194}
    # floor(1188.00 + 120×16.72 + 180×22.80 + 100×26.35 + 400×(2.28 + 4.50) + 600.02) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 14641}
    # floor(1485.00 + 120×16.72 + 180×22.80 + 100×26.35 + 400×(2.28 + 4.50) + 750.03) + floor(400×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 15088}
    # floor(1782.00 + 120×16.72 + 180×22.80 + 100×26.35 + 400×(2.28 + 4.50) + 900.04) + floor(400×3.49)
    - {from: 2025-01-10, to: 2025-02-09, yen: 15535}
    # floor(8×297 + 120×16.72 + 180×22.80 + 100×26.35 + 400×(2.28 + 4.50) + 1200.05) + floor(400×3.49)
    - {from: 2025-02-10, to: 2025-03-09, yen: 16429}
---
name: power is billed by kW, in summer and after it, with 5% off for its power factor
pack: ecolog
settings: {fuel_coefficient: 0.5, procurement_coefficient: 1.2, refund_below: 8, charge_above: 12, capacity_per_kw: 136.37, capacity_per_month: 125}
market:
  fuel: {2024-04: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-05: *fuel}
  jepx_average: {2024-09: 12.5, 2024-10: 12.5}
events:
  - {date: 2024-08-10, type: adopt, plan: power, kw: 5, power_factor: 90, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-10, type: usage, from: 2024-08-10, to: 2024-09-09, kwh: 400}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 400}
expect:
  bills:
    # floor(5×1227.05×0.95 + 400×15.95 + 400×(2.28 + 4.50) + 750.03) + floor(400×3.49)
    - {from: 2024-08-10, to: 2024-09-09, yen: 17066}
    # floor(5×1227.05×0.95 + 400×14.50 + 400×(2.28 + 4.50) + 750.03) + floor(400×3.49)
    - {from: 2024-09-10, to: 2024-10-09, yen: 16486}
---
name: e_power is billed by kW, in summer and after it, with 5% off for its power factor
pack: ecolog
settings: {fuel_coefficient: 0.5, procurement_coefficient: 1.2, refund_below: 8, charge_above: 12, capacity_per_kw: 136.37, capacity_per_month: 125}
market:
  fuel: {2024-04: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-05: *fuel}
  jepx_average: {2024-09: 12.5, 2024-10: 12.5}
events:
  - {date: 2024-08-10, type: adopt, plan: e_power, kw: 5, power_factor: 90, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-10, type: usage, from: 2024-08-10, to: 2024-09-09, kwh: 400}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 400}
expect:
  bills:
    # floor(5×1227.05×0.95 + 400×15.95 + 400×(2.28 + 4.50) + 750.03) + floor(400×3.49)
    - {from: 2024-08-10, to: 2024-09-09, yen: 17066}
    # floor(5×1227.05×0.95 + 400×14.50 + 400×(2.28 + 4.50) + 750.03) + floor(400×3.49)
    - {from: 2024-09-10, to: 2024-10-09, yen: 16486}
