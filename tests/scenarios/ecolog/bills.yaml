# Bills (6, 7; 別表 1, 6 to 8). The fuel prices average 52,000 yen, so the unit is 20.6 × 0.221 = 4.5526 before its
# coefficient. A spot price of 10 is 11 with tax, between the two thresholds. 30 A pay a capacity fee of 3 × 100 × 1.1
# = 330.

name: class B under the minimum monthly charge pays that and the surcharge alone
pack: ecolog
settings: {fuel_coefficient: 1, procurement_coefficient: 1, refund_below: 8, charge_above: 15, capacity_per_kw: 100, capacity_per_month: 90}
market:
  fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel}
  jepx_average: {2024-12: 10, 2025-01: 10}
events:
  - {date: 2024-11-10, type: adopt, plan: standard, amperes: 15, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 0}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, kwh: 1}
# Half of 470.25 is under 261.80.
expect:
  bills:
    # floor(261.80)
    - {from: 2024-11-10, to: 2024-12-09, yen: 261}
    # floor(470.25 + 18.58 + 4.55 + 165) + floor(3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 661}
---
name: no use halves the basic charge but not the capacity fee
pack: ecolog
settings: {fuel_coefficient: 1, procurement_coefficient: 1, refund_below: 8, charge_above: 15, capacity_per_kw: 100, capacity_per_month: 90}
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}, jepx_average: {2024-12: 10}}
events:
  - {date: 2024-11-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 0}
expect:
  bills:
    # floor(940.50/2 + 330)
    - {from: 2024-11-10, to: 2024-12-09, yen: 800}
---
name: class A pays fuel and the surcharge on its whole block
pack: ecolog
settings: {fuel_coefficient: 1, procurement_coefficient: 1, refund_below: 8, charge_above: 15, capacity_per_kw: 100, capacity_per_month: 90}
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}, jepx_average: {2024-12: 10}}
events:
  - {date: 2024-11-10, type: adopt, plan: standard, amperes: 5, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 2}
expect:
  bills:
    # floor(248.71 + 7×4.55 + 90×1.1) + floor(7×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 403}
---
name: the capacity fee starts with the April 2024 reading day
pack: ecolog
settings: {fuel_coefficient: 1, procurement_coefficient: 1, refund_below: 8, charge_above: 15, capacity_per_kw: 100, capacity_per_month: 90}
market:
  fuel: {2023-11: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2023-12: *fuel}
  jepx_average: {2024-04: 10, 2024-05: 10}
events:
  - {date: 2024-03-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-03-10}
  - {date: 2024-04-10, type: usage, from: 2024-03-10, to: 2024-04-09, kwh: 100}
  - {date: 2024-05-10, type: usage, from: 2024-04-10, to: 2024-05-09, kwh: 100}
expect:
  bills:
    # floor(940.50 + 100×18.58 + 100×4.55) + floor(100×1.40)
    - {from: 2024-03-10, to: 2024-04-09, yen: 3393}
    # floor(940.50 + 100×18.58 + 100×4.55 + 330) + floor(100×3.49)
    - {from: 2024-04-10, to: 2024-05-09, yen: 3932}
---
name: procurement is charged above one threshold and refunded below the other
pack: ecolog
settings: {fuel_coefficient: 1, procurement_coefficient: 1, refund_below: 8, charge_above: 15, capacity_per_kw: 100, capacity_per_month: 90}
market:
  fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel}
  jepx_average: {2024-12: 14.099, 2025-01: 6.009}
events:
  - {date: 2024-11-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 101}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, kwh: 101}
# 15.5089 is cut to 15.50, and 101 × 0.50 rounds up to 51. 6.6099 is cut to 6.60, and 101 × 1.40 rounds to 141.
expect:
  bills:
    # floor(940.50 + 101×18.58 + 101×4.55 + 330 + 51) + floor(101×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 4009}
    # floor(940.50 + 101×18.58 + 101×4.55 + 330 - 141) + floor(101×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 3817}
---
name: a poor power factor adds 5%, and counts as standard in a month of no use
pack: ecolog
settings: {fuel_coefficient: 1, procurement_coefficient: 1, refund_below: 8, charge_above: 15, capacity_per_kw: 100, capacity_per_month: 90}
market:
  fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel}
  jepx_average: {2024-12: 10, 2025-01: 10}
events:
  - {date: 2024-11-10, type: adopt, plan: power, kw: 5, equipment: {with_capacitor: 2, without_capacitor: 3}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, kwh: 0}
# (2 × 90 + 3 × 80) ÷ 5 = 84%
expect:
  bills:
    # floor(5×1227.05×1.05 + 100×14.50 + 100×4.55 + 550) + floor(100×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 9246}
    # floor(5×1227.05/2 + 550)
    - {from: 2024-12-10, to: 2025-01-09, yen: 3617}
---
name: half a kW pays half of one, and 85% changes nothing
pack: ecolog
settings: {fuel_coefficient: 1, procurement_coefficient: 1, refund_below: 8, charge_above: 15, capacity_per_kw: 100, capacity_per_month: 90}
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}, jepx_average: {2024-12: 10}}
events:
  - {date: 2024-11-10, type: adopt, plan: power, kw: 0.5, power_factor: 85, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
expect:
  bills:
    # floor(1227.05/2 + 100×14.50 + 100×4.55 + 55) + floor(100×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 2922}
---
name: a charge spread over three bills is all collected by the last bill
pack: ecolog
settings: {fuel_coefficient: 1, procurement_coefficient: 1, refund_below: 8, charge_above: 15, capacity_per_kw: 100, capacity_per_month: 90}
market:
  fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel}
  jepx_average: {2024-12: 20, 2025-01: 10}
events:
  - {date: 2024-11-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-01, type: spread_adjustment, adjustment: procurement, month: 2024-12, bills: 3}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
  - {date: 2024-12-10, type: switch_out, new_start: 2025-01-10}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, kwh: 100}
# 100 × (22 - 15) = 700, as 234 + 233 + 233
expect:
  bills:
    # floor(940.50 + 100×18.58 + 100×4.55 + 330 + 234) + floor(100×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 4166}
    # floor(940.50 + 100×18.58 + 100×4.55 + 330 + 233 + 233) + floor(100×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 4398}
---
name: a procurement charge can be forgone
pack: ecolog
settings: {fuel_coefficient: 1, procurement_coefficient: 1, refund_below: 8, charge_above: 15, capacity_per_kw: 100, capacity_per_month: 90}
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}, jepx_average: {2024-12: 20}}
events:
  - {date: 2024-11-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-01, type: spread_adjustment, adjustment: procurement, month: 2024-12, bills: 0}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
expect:
  bills:
    # floor(940.50 + 100×18.58 + 100×4.55 + 330) + floor(100×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 3932}
---
name: a true-up larger than the bill carries forward
pack: ecolog
settings: {fuel_coefficient: 1, procurement_coefficient: 1, refund_below: 8, charge_above: 15, capacity_per_kw: 100, capacity_per_month: 90}
market:
  fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel}
  jepx_average: {2024-12: 10, 2025-01: 10}
  true_ups: {ecolog: {2024-12: {per_kw: -1000, per_month: 0}}}
events:
  - {date: 2024-11-10, type: adopt, plan: double, amperes: 40, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 0}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, kwh: 100}
# 594 + 440 - 4,400 leaves a credit of 3,366.
expect:
  charges: {electricity: 924}
  bills:
    # floor(1188 + 100×18.58 + 100×4.55 + 440 - 3366) + floor(100×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 924}
---
name: a credit left at the end is owed to the customer
pack: ecolog
settings: {fuel_coefficient: 1, procurement_coefficient: 1, refund_below: 8, charge_above: 15, capacity_per_kw: 100, capacity_per_month: 90}
market:
  fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}
  jepx_average: {2024-12: 10}
  true_ups: {ecolog: {2024-12: {per_kw: -1000, per_month: 0}}}
events:
  - {date: 2024-11-10, type: adopt, plan: e_lighting, amperes: 40, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-11-10, type: switch_out, new_start: 2024-12-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 0}
expect: {balance: -3366, task_counts: {refund: 1}}
---
name: a true-up can be spread over two bills
pack: ecolog
settings: {fuel_coefficient: 1, procurement_coefficient: 1, refund_below: 8, charge_above: 15, capacity_per_kw: 100, capacity_per_month: 90}
market:
  fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel}
  jepx_average: {2024-12: 10, 2025-01: 10}
  true_ups: {ecolog: {2024-12: {per_kw: 20, per_month: 0}}}
events:
  - {date: 2024-11-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-01, type: spread_adjustment, adjustment: true_up, month: 2024-12, bills: 2}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, kwh: 100}
expect:
  bills:
    # floor(940.50 + 100×18.58 + 100×4.55 + 330 + 33) + floor(100×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 3965}
    # floor(940.50 + 100×18.58 + 100×4.55 + 330 + 33) + floor(100×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 3965}
---
name: a surcharge reduction starts on the April reading day after it is reported
pack: ecolog
settings: {fuel_coefficient: 1, procurement_coefficient: 1, refund_below: 8, charge_above: 15, capacity_per_kw: 100, capacity_per_month: 90}
market:
  fuel: {2024-11: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-12: *fuel}
  jepx_average: {2025-04: 10, 2025-05: 10}
events:
  - {date: 2025-03-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10, corporate: true}
  - {date: 2025-03-10, type: reduce_surcharge, share: 0.8}
  - {date: 2025-04-10, type: usage, from: 2025-03-10, to: 2025-04-09, kwh: 100}
  - {date: 2025-05-10, type: usage, from: 2025-04-10, to: 2025-05-09, kwh: 100}
expect:
  bills:
    # floor(940.50 + 100×18.58 + 100×4.55 + 330) + floor(100×3.49)
    - {from: 2025-03-10, to: 2025-04-09, yen: 3932}
    # floor(940.50 + 100×18.58 + 100×4.55 + 330) + floor(398 - 318)
    - {from: 2025-04-10, to: 2025-05-09, yen: 3663}
---
name: the bill waits for the unpublished figures
pack: ecolog
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}, jepx_average: {2024-12: 10}}
events:
  - {date: 2024-11-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
expect: {balance: 0, tasks: [{date: 2024-12-10, code: missing_figure}]}
---
name: a credit on the last bill goes towards an invoice still unpaid
pack: ecolog
settings: {fuel_coefficient: 1, procurement_coefficient: 1, refund_below: 8, charge_above: 15, capacity_per_kw: 100, capacity_per_month: 90}
market:
  fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}
  jepx_average: {2024-12: 10}
  true_ups: {ecolog: {2024-12: {per_kw: -1000, per_month: 0}}}
events:
  - {date: 2024-11-10, type: adopt, plan: e_lighting, amperes: 40, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-11-10, type: open_invoice, yen: 3000, due: 2024-12-10}
  - {date: 2024-11-10, type: switch_out, new_start: 2024-12-10}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 0}
  - {date: 2024-12-11, type: refund}
until: 2024-12-20
# 3,000 - 3,366 leaves 366 to refund.
expect: {state: closed, balance: 0, notice_counts: {payment_reminder: 0}}
---
name: a reduction that an adopted contract brings ends with its year
pack: ecolog
settings: {fuel_coefficient: 1, procurement_coefficient: 1, refund_below: 8, charge_above: 15, capacity_per_kw: 100, capacity_per_month: 90}
market:
  fuel: {2024-11: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-12: *fuel}
  jepx_average: {2025-04: 10, 2025-05: 10}
events:
  - {date: 2025-03-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10, corporate: true, surcharge_reduction: 0.8}
  - {date: 2025-04-10, type: usage, from: 2025-03-10, to: 2025-04-09, kwh: 100}
  - {date: 2025-05-10, type: usage, from: 2025-04-10, to: 2025-05-09, kwh: 100}
expect:
  bills:
    # floor(940.50 + 100×18.58 + 100×4.55 + 330) + floor(349 - 279)
    - {from: 2025-03-10, to: 2025-04-09, yen: 3653}
    # floor(940.50 + 100×18.58 + 100×4.55 + 330) + floor(100×3.98)
    - {from: 2025-04-10, to: 2025-05-09, yen: 3981}
