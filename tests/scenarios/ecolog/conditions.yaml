# Add-ons and linked services (料金表 4), the surcharge reduction (別表1) and instalments (別表7).

name: a cancelled support pack taken again loses its discount
pack: ecolog
events:
  - {date: 2024-04-10, type: adopt, plan: business, amperes: 30, reading_day: 10, applied: 2022-05-01, supply_start: 2022-06-10, options: [support_pack]}
  - {date: 2024-05-02, type: remove_option, option: support_pack}
  - {date: 2024-05-28, type: add_option, option: support_pack}
until: 2024-08-02
# 3,278 for May, then 3 × 4,378
expect: {charges: {add_on: 16412}}
---
name: maintenance taken again loses what was left of its free months
pack: ecolog
events:
  - {date: 2024-04-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10, options: [maintenance]}
  - {date: 2024-05-02, type: remove_option, option: maintenance}
  - {date: 2024-05-28, type: add_option, option: maintenance}
until: 2024-07-02
# May was free. June and July would have been.
expect: {charges: {add_on: 8756}}
---
name: a surcharge reduction reported with the application waits for April
pack: ecolog
settings: {fuel_coefficient: 0, procurement_coefficient: 1, refund_below: 0, charge_above: 100, capacity_per_kw: 0, capacity_per_month: 0}
market: {fuel_units: {ecolog: {tohoku: {2024-11: 0, 2025-05: 0}}}, jepx_average: {2024-11: 10, 2025-05: 10}}
events:
  - {date: 2024-10-01, type: apply, plan: power, kw: 40, reading_day: 10, route: move_in, wanted: 2024-10-10, corporate: true, surcharge_reduction: 0.8}
  - {date: 2024-10-02, type: accept}
  - {date: 2024-11-10, type: usage, from: 2024-10-10, to: 2024-11-09, kwh: 10000}
  - {date: 2025-05-10, type: usage, from: 2025-04-10, to: 2025-05-09, kwh: 10000}
expect:
  bills:
    # 1,227.05 × 40 + (14.50 + 3.49) × 10,000
    - {from: 2024-10-10, yen: 228982}
    # 1,227.05 × 40 + 14.50 × 10,000 + 3.98 × 10,000 × 20%
    - {from: 2025-04-10, yen: 202042}
---
name: it follows April's reading when the reading day moves
pack: ecolog
settings: {fuel_coefficient: 0, procurement_coefficient: 1, refund_below: 0, charge_above: 100, capacity_per_kw: 0, capacity_per_month: 0}
market: {fuel_units: {ecolog: {tohoku: {2024-11: 0, 2025-05: 0}}}, jepx_average: {2024-11: 10, 2025-05: 10}}
events:
  - {date: 2024-10-01, type: apply, plan: power, kw: 40, reading_day: 10, route: move_in, wanted: 2024-10-10, corporate: true, surcharge_reduction: 0.8}
  - {date: 2024-10-02, type: accept}
  - {date: 2025-01-20, type: change_reading_day, reading_day: 5}
  - {date: 2025-05-05, type: usage, from: 2025-04-05, to: 2025-05-04, kwh: 10000}
expect: {bills: [{from: 2025-04-05, yen: 202042}]}
---
name: an E plan that is still pending starts
pack: ecolog
events:
  - {date: 2024-09-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-10-01, type: change_plan, plan: e_lighting}
  - {date: 2024-10-05, type: linked_service_ended, service: epark_gourmet}
until: 2024-11-09
expect: {plan: e_lighting, charges: {cancellation_fee: 3850}, notices: [{date: 2024-10-05, kind: plan_change}], warnings: []}
---
name: and becomes standard on next month's reading day, with a new term
pack: ecolog
events:
  - {date: 2024-09-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-10-01, type: change_plan, plan: e_lighting}
  - {date: 2024-10-05, type: linked_service_ended, service: epark_gourmet}
until: 2024-11-10
expect: {plan: standard, dates: {plan_start: 2024-11-10, term_end: 2027-11-30}}
---
name: one that would have started on that very day costs no fee
pack: ecolog
events:
  - {date: 2024-09-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-10-15, type: change_plan, plan: e_lighting}
  - {date: 2024-10-20, type: linked_service_ended, service: epark_gourmet}
until: 2024-11-10
expect: {plan: standard, dates: {term_end: 2027-11-30}, charges: {cancellation_fee: 0}}
---
name: calling it off keeps the old term
pack: ecolog
events:
  - {date: 2024-09-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-10-15, type: change_plan, plan: e_lighting}
  - {date: 2024-10-20, type: linked_service_ended, service: epark_gourmet}
  - {date: 2024-10-21, type: cancel_plan_change}
until: 2024-11-10
expect: {plan: standard, dates: {term_end: 2027-04-30}}
---
name: a customer who is already leaving the E plan gets the plan that they chose
pack: ecolog
events:
  - {date: 2024-09-10, type: adopt, plan: e_lighting, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-10-01, type: change_plan, plan: business}
  - {date: 2024-10-05, type: linked_service_ended, service: epark_gourmet}
until: 2024-11-10
expect: {plan: business, dates: {plan_start: 2024-10-10}}
---
name: calling off a change of size does not keep the E plan
pack: ecolog
events:
  - {date: 2024-09-10, type: adopt, plan: e_lighting, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-10-01, type: change_capacity, amperes: 40}
  - {date: 2024-10-05, type: linked_service_ended, service: epark_gourmet}
  - {date: 2024-10-06, type: cancel_plan_change}
until: 2024-11-10
expect: {plan: standard, dates: {plan_start: 2024-11-10}}
---
name: a pending change to the double plan is called off when gas ends
pack: ecolog
events:
  - {date: 2024-09-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-10-01, type: change_plan, plan: double}
  - {date: 2024-10-05, type: linked_service_ended, service: gas}
until: 2024-10-11
expect: {state: active, plan: standard, notices: [{date: 2024-10-05, kind: plan_change}]}
---
name: instalments of an adjustment are announced before the bill
pack: ecolog
events:
  - {date: 2024-09-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-10-01, type: spread_adjustment, adjustment: procurement, month: 2024-10, bills: 3}
expect: {notices: [{date: 2024-10-01, kind: details_change}]}
