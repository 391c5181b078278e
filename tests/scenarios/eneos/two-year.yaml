# The two-year discount (8, 14, 24). With a start on 2024-04-15 and readings on the 10th, period 23 begins on
# 2026-02-10 and period 24 ends on 2026-04-09.

name: leaving on the first day of period 23 is free
pack: eneos
events:
  - {date: 2026-02-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [two_year]}
  - {date: 2026-02-01, type: cancel, end: 2026-02-10}
until: 2026-02-11
expect: {state: terminated, charges: {cancellation_fee: 0}}
---
name: leaving on the last day of period 24 is free
pack: eneos
events:
  - {date: 2026-04-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [two_year]}
  - {date: 2026-04-01, type: cancel, end: 2026-04-09}
until: 2026-04-10
expect: {dates: {discount_term_end: 2026-04-09}, charges: {cancellation_fee: 0}}
---
name: a day later the discount has renewed, after a notice, and leaving costs 1,100 yen
pack: eneos
events:
  - {date: 2026-02-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [two_year]}
  - {date: 2026-04-01, type: cancel, end: 2026-04-10}
until: 2026-04-11
expect:
  dates: {discount_term_end: 2028-04-09}
  charges: {cancellation_fee: 1100}
  notices: [{date: 2026-02-23, kind: renewal}]
---
name: the second term has its own free periods
pack: eneos
events:
  - {date: 2028-02-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [two_year]}
  - {date: 2028-02-01, type: cancel, end: 2028-02-10}
until: 2028-02-11
expect: {dates: {discount_term_end: 2028-04-09}, charges: {cancellation_fee: 0}}
---
name: a start on a reading day makes that whole period the first
pack: eneos
events:
  - {date: 2024-04-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-10, options: [two_year]}
expect: {dates: {discount_term_end: 2026-04-09}}
---
name: taken up the day before a reading day, it counts from the period then ending
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-09, type: add_option, option: two_year}
expect: {dates: {discount_term_end: 2026-08-09}}
---
name: taken up on a reading day, it counts from that day
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: add_option, option: two_year}
expect: {dates: {discount_term_end: 2026-09-09}}
---
name: moving house and staying with the retailer is free
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [two_year]}
  - {date: 2024-09-01, type: move_house, end: 2024-09-05}
until: 2024-09-06
expect: {state: terminated, charges: {cancellation_fee: 0}}
---
name: no other reason is free
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [two_year]}
  - {date: 2024-09-01, type: cancel, end: 2024-09-05, reason: rebuild}
until: 2024-09-06
expect: {charges: {cancellation_fee: 1100}}
---
name: termination by the retailer costs no fee
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [two_year]}
  - {date: 2024-09-01, type: terminate, reason: breach}
until: 2024-09-20
expect: {state: terminated, dates: {last_supply_day: 2024-09-19}, charges: {cancellation_fee: 0}}
---
name: a change to another plan that has the discount keeps its term, with no fee
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [two_year]}
  - {date: 2024-09-01, type: change_plan, plan: tokyo_ev}
until: 2024-09-10
expect: {plan: tokyo_ev, dates: {discount_term_end: 2026-04-09}, charges: {cancellation_fee: 0}}
---
name: giving up the discount does not escape the fee while its last period runs
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [two_year]}
  - {date: 2024-09-02, type: remove_option, option: two_year}
  - {date: 2024-09-02, type: cancel, end: 2024-09-09}
until: 2024-09-10
expect: {charges: {cancellation_fee: 1100}}
---
name: the discount rises from 0.2 to 0.3 yen in period 25
pack: eneos
market: {fuel: {2025-11: &fuel {crude: 82043, lng: 93635, coal: 23209}, 2025-12: *fuel}}
events:
  - {date: 2026-03-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [two_year]}
  - {date: 2026-04-10, type: usage, from: 2026-03-10, to: 2026-04-09, kwh: 100}
  - {date: 2026-05-10, type: usage, from: 2026-04-10, to: 2026-05-09, kwh: 100}
expect:
  bills:
    # floor(935.25 + 100×29.80 - 100×6.33 - 100×0.2) + floor(100×3.98)
    - {from: 2026-03-10, to: 2026-04-09, yen: 3660}
    # floor(935.25 + 100×29.80 - 100×6.33 - 100×0.3) + floor(100×4.18)
    - {from: 2026-04-10, to: 2026-05-09, yen: 3670}
---
name: the discount covers the whole period in which it is asked for
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-12-09, type: add_option, option: two_year}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
expect:
  bills:
    # floor(935.25 + 100×29.80 - 100×6.33 - 100×0.2) + floor(100×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 3611}
