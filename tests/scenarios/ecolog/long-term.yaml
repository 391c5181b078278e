# The long-term discount and its clawback (4(3)). The fuel unit is 4.55 here, and the capacity fee 330 yen.

name: it is for companies that apply from March 2024, on a lighting plan that is not an E plan
pack: ecolog
events:
  - {date: 2024-04-01, type: apply, plan: standard, amperes: 30, reading_day: 10, options: [long_term]}
  - {date: 2024-04-01, type: apply, plan: power, kw: 5, reading_day: 10, corporate: true, options: [long_term]}
  - {date: 2024-04-01, type: apply, plan: e_lighting, amperes: 30, reading_day: 10, corporate: true, options: [long_term]}
  - {date: 2024-04-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10, corporate: true, applied: 2024-02-29}
  - {date: 2024-04-11, type: add_option, option: long_term}
expect:
  refused:
    - {type: apply, code: not_eligible}
    - {type: apply, code: not_eligible}
    - {type: apply, code: not_eligible}
    - {type: add_option, code: not_eligible}
---
name: the twelfth bill has no basic charge, and the thirteenth has
pack: ecolog
settings: {fuel_coefficient: 1, procurement_coefficient: 1, refund_below: 8, charge_above: 15, capacity_per_kw: 100, capacity_per_month: 90}
market:
  fuel: {2024-11: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-12: *fuel}
  jepx_average: {2025-04: 10, 2025-05: 10}
events:
  - {date: 2025-03-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10, corporate: true, options: [long_term]}
  - {date: 2025-04-10, type: usage, from: 2025-03-10, to: 2025-04-09, kwh: 100}
  - {date: 2025-05-10, type: usage, from: 2025-04-10, to: 2025-05-09, kwh: 100}
expect:
  bills:
    # floor(100×18.58 + 100×4.55 + 330) + floor(100×3.49)
    - {from: 2025-03-10, to: 2025-04-09, yen: 2992}
    # floor(940.50 + 100×18.58 + 100×4.55 + 330) + floor(100×3.98)
    - {from: 2025-04-10, to: 2025-05-09, yen: 3981}
---
name: asked for on a reading day, it starts on the next
pack: ecolog
settings: {fuel_coefficient: 1, procurement_coefficient: 1, refund_below: 8, charge_above: 15, capacity_per_kw: 100, capacity_per_month: 90}
market:
  fuel: {2024-07: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-08: *fuel}
  jepx_average: {2024-12: 10, 2025-01: 10}
events:
  - {date: 2024-11-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10, corporate: true}
  - {date: 2024-11-10, type: add_option, option: long_term}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
  - {date: 2025-01-10, type: usage, from: 2024-12-10, to: 2025-01-09, kwh: 100}
expect:
  bills:
    # floor(940.50 + 100×18.58 + 100×4.55 + 330) + floor(100×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 3932}
    # floor(100×18.58 + 100×4.55 + 330) + floor(100×3.49)
    - {from: 2024-12-10, to: 2025-01-09, yen: 2992}
---
name: leaving repays all that was waived, the last part period included, on top of the fee
pack: ecolog
settings: {fuel_coefficient: 1, procurement_coefficient: 1, refund_below: 8, charge_above: 15, capacity_per_kw: 100, capacity_per_month: 90}
market:
  fuel: {2023-12: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2024-01: *fuel}
  jepx_average: {2024-05: 10, 2024-06: 10}
events:
  - {date: 2024-04-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10, corporate: true, options: [long_term]}
  - {date: 2024-05-10, type: usage, from: 2024-04-10, to: 2024-05-09, kwh: 100}
  - {date: 2024-05-10, type: cancel, end: 2024-05-19}
  - {date: 2024-06-10, type: usage, from: 2024-05-10, to: 2024-05-19, kwh: 30}
# 940.50 + 940.50 × 10 ÷ 31 = 1,243.88
expect: {charges: {cancellation_fee: 3850, discount_clawback: 1243}, notice_counts: {final_statement: 1}}
---
name: leaving a day before 60 months are up repays it
pack: ecolog
events:
  - {date: 2029-04-01, type: adopt, plan: business, amperes: 30, reading_day: 10, supply_start: 2024-04-10, corporate: true, options: [long_term], discounted_so_far: {long_term: 11880}}
  - {date: 2029-04-01, type: cancel, end: 2029-04-08}
until: 2029-04-10
expect: {charges: {cancellation_fee: 0, discount_clawback: 11880}}
---
name: supply through the last day of the 60 months repays nothing
pack: ecolog
events:
  - {date: 2029-04-01, type: adopt, plan: business, amperes: 30, reading_day: 10, supply_start: 2024-04-10, corporate: true, options: [long_term], discounted_so_far: {long_term: 11880}}
  - {date: 2029-04-01, type: cancel, end: 2029-04-09}
until: 2029-04-10
expect: {charges: {discount_clawback: 0}}
---
name: a free month waives the fee but not the clawback
pack: ecolog
events:
  - {date: 2027-03-01, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10, corporate: true, options: [long_term], discounted_so_far: {long_term: 11286}}
  - {date: 2027-03-01, type: cancel, end: 2027-03-09}
until: 2027-03-10
expect: {charges: {cancellation_fee: 0, discount_clawback: 11286}}
---
name: the discount cannot be given up to escape the clawback
pack: ecolog
events:
  - {date: 2027-03-01, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10, corporate: true, options: [long_term], discounted_so_far: {long_term: 11286}}
  - {date: 2027-03-01, type: remove_option, option: long_term}
  - {date: 2027-03-15, type: cancel, end: 2027-03-20}
until: 2027-03-21
expect: {charges: {discount_clawback: 11286}, refused: [{type: remove_option, code: locked}]}
---
name: a clawback whose earlier discounts were not handed over is put before an operator
pack: ecolog
events:
  - {date: 2025-09-01, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10, corporate: true, options: [long_term]}
  - {date: 2025-09-01, type: cancel, end: 2025-09-05}
until: 2025-09-06
expect: {tasks: [{date: 2025-09-06, code: missing_figure}]}
---
name: so is one on a contract that another system bills
pack: ecolog
events:
  - {date: 2024-04-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10, corporate: true, options: [long_term]}
  - {date: 2024-05-10, type: invoice, yen: 5000}
  - {date: 2024-05-10, type: cancel, end: 2024-05-15}
until: 2024-05-16
expect: {tasks: [{date: 2024-05-16, code: missing_figure}]}
---
name: a corrected bill corrects the clawback
pack: ecolog
settings: {fuel_coefficient: 1, procurement_coefficient: 1, refund_below: 8, charge_above: 15, capacity_per_kw: 100, capacity_per_month: 90}
market: {fuel: {2023-12: {crude: 82043, lng: 93635, coal: 23209}}, jepx_average: {2024-05: 10}}
events:
  - {date: 2024-04-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10, corporate: true, options: [long_term]}
  - {date: 2024-04-10, type: switch_out, new_start: 2024-05-10}
  - {date: 2024-05-10, type: usage, from: 2024-04-10, to: 2024-05-09, kwh: 100}
  - {date: 2024-05-20, type: usage, from: 2024-04-10, to: 2024-05-09, kwh: 0}
# With no use, only half of 940.50 was waived.
expect: {charges: {discount_clawback: 470, electricity: 330}, task_counts: {missing_figure: 0}}
