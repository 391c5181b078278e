# A bill for every plan of the area. The fuel prices average 47,100 yen, so the fuel unit is -33.7 × 0.173 = -5.83.
# The island unit, 2.7 × 0.001, rounds to nothing.

name: hokkaido_a has one fixed charge for a contract
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: hokkaido_a, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
expect:
  bills:
    # floor(427.95 + 391×35.68 - 400×5.83) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 13442}
---
name: hokkaido_all_electric is billed by amperes or by kVA
pack: eneos
market: {fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel, 2024-09: *fuel}}
events:
  - {date: 2024-11-10, type: adopt, plan: hokkaido_all_electric, amperes: 40, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-09, type: change_capacity, amperes: 15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, bands: {day: 150, night: 250}}
  - {date: 2025-01-09, type: change_capacity, kva: 8}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, bands: {day: 150, night: 250}}
  - {date: 2025-02-10, type: usage, from: 2025-01-10, to: 2025-02-09, bands: {day: 150, night: 250}}
expect:
  bills:
    # floor(4×439.56 + 150×38.21 + 250×29.43 - 400×5.83) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 13911}
    # floor(659.34 + 150×38.21 + 250×29.43 - 400×5.83) + floor(400×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 12812}
    # floor(8×439.56 + 150×38.21 + 250×29.43 - 400×5.83) + floor(400×3.49)
    - {from: 2025-01-10, to: 2025-02-09, yen: 15669}
---
name: hokkaido_ev is billed by amperes or by kVA
pack: eneos
market: {fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel, 2024-09: *fuel}}
events:
  - {date: 2024-11-10, type: adopt, plan: hokkaido_ev, amperes: 40, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-09, type: change_capacity, amperes: 15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, bands: {basic: 400, ev: 100}}
  - {date: 2025-01-09, type: change_capacity, kva: 8}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, bands: {basic: 400, ev: 100}}
  - {date: 2025-02-10, type: usage, from: 2025-01-10, to: 2025-02-09, bands: {basic: 400, ev: 100}}
expect:
  bills:
    # floor(4×418 + 400×42.25 + 100×26.62 - 500×5.83) + floor(500×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 20064}
    # floor(627 + 400×42.25 + 100×26.62 - 500×5.83) + floor(500×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 19019}
    # floor(8×418 + 400×42.25 + 100×26.62 - 500×5.83) + floor(500×3.49)
    - {from: 2025-01-10, to: 2025-02-09, yen: 21736}
---
name: hokkaido_power is billed by kW, in summer and after it
pack: eneos
market: {fuel: {2024-04: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-05: *fuel}}
events:
  - {date: 2024-08-10, type: adopt, plan: hokkaido_power, kw: 5, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-10, type: usage, from: 2024-08-10, to: 2024-09-09, kwh: 400}
  - {date: 2024-10-10, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 400}
expect:
  bills:
    # floor(5×1303.06 + 400×28.95 - 400×5.83) + floor(400×3.49)
    - {from: 2024-08-10, to: 2024-09-09, yen: 17159}
    # floor(5×1303.06 + 400×28.95 - 400×5.83) + floor(400×3.49)
    - {from: 2024-09-10, to: 2024-10-09, yen: 17159}
---
name: hokkaido_self_consumption is billed by kVA
pack: eneos
market: {fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel}}
events:
  - {date: 2024-11-10, type: adopt, plan: hokkaido_self_consumption, kva: 12, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-09, type: change_capacity, kva: 6}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, kwh: 400}
expect:
  bills:
    # floor(2954 + 2×415.40 + 400×36.14 - 400×5.83) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 17304}
    # floor(1792.40 + 400×36.14 - 400×5.83) + floor(400×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 15312}
---
name: hokkaido_v is billed by amperes or by kVA
pack: eneos
market: {fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel, 2024-09: *fuel}}
events:
  - {date: 2024-11-10, type: adopt, plan: hokkaido_v, amperes: 40, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-09, type: change_capacity, amperes: 15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 400}
  - {date: 2025-01-09, type: change_capacity, kva: 8}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, kwh: 400}
  - {date: 2025-02-10, type: usage, from: 2025-01-10, to: 2025-02-09, kwh: 400}
expect:
  bills:
    # floor(4×418 + 120×35.51 + 160×40.47 + 120×42.86 - 400×5.83) + floor(400×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 16615}
    # floor(627 + 120×35.51 + 160×40.47 + 120×42.86 - 400×5.83) + floor(400×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 15570}
    # floor(8×418 + 120×35.51 + 160×40.47 + 120×42.86 - 400×5.83) + floor(400×3.49)
    - {from: 2025-01-10, to: 2025-02-09, yen: 18287}
