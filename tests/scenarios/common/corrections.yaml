# Facts entered late, corrected or voided. Invoices and notices already sent stay, and the ledger takes the
# difference.

name: less usage gives a corrected invoice and a credit
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 120}
  - {date: 2024-12-15, type: payment, yen: 4169}
  - {date: 2024-12-20, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
# floor(935.25 + 120 × 23.47) + 418 = 4,169, and floor(935.25 + 100 × 23.47) + 349 = 3,631
expect:
  bills: [{kwh: 100, yen: 3631}]
  invoices: [{date: 2024-12-10, yen: 4169}]
  notices: [{date: 2024-12-20, kind: correction}]
  balance: -538
---
name: more usage is invoiced on the day, and the difference is not late
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
  - {date: 2024-12-15, type: payment, yen: 3631}
  - {date: 2025-02-01, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 120}
  - {date: 2025-03-03, type: payment, yen: 538}
expect:
  invoices: [{date: 2025-02-01, due: 2025-03-03, yen: 538}]
  charges: {late_interest: 0}
  notice_counts: {payment_reminder: 0}
  balance: 0
---
name: the same usage again corrects nothing
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
  - {date: 2024-12-20, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
expect: {notice_counts: {invoice: 1, correction: 0}, balance: 3631}
---
name: a lower bill takes back the interest on what was never owed
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 120}
  - {date: 2025-04-19, type: payment, yen: 4169}
  - {date: 2025-04-25, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
# 3,631 × 10% × 100 ÷ 365 = 99.47, where 4,169 bore 114
expect: {charges: {electricity: 3631, late_interest: 99}}
---
name: usage entered late is invoiced on the day of entry
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-12-10, recorded: 2025-02-03, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
expect: {invoices: [{date: 2025-02-03, due: 2025-03-05, yen: 3631}], notice_counts: {payment_reminder: 0}}
---
name: voiding the usage takes back its bill
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100, ref: wrong}
  - {date: 2024-12-12, type: void, fact: wrong}
expect: {balance: 0, notice_counts: {invoice: 1, correction: 1}, task_counts: {missing_usage: 1}}
---
name: a change of capacity entered late rates the bill again
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
  - {date: 2024-11-05, recorded: 2024-12-15, type: change_capacity, amperes: 40}
expect:
  notices: [{date: 2024-12-15, kind: correction}]
  bills:
    # floor(4×311.75 + 100×29.80 - 100×6.33) + floor(100×3.49)
    - {from: 2024-11-10, to: 2024-12-09, yen: 3943}
---
name: a timely payment entered late takes back the interest and the slip fee
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 36500}
  - {date: 2024-10-20, type: payment, yen: 36500, method: slip}
  - {date: 2024-10-10, recorded: 2024-10-25, type: payment, yen: 36500}
expect:
  charges: {late_interest: 0, slip_fee: 0}
  balance: -36500
  notices: [{date: 2024-10-25, kind: correction}]
  notice_counts: {payment_reminder: 1}
---
name: a payment that shows a finished termination had no grounds raises an urgent task
pack: eneos
settings: {auto_terminate: true}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 10000}
  - {date: 2024-10-10, recorded: 2024-11-25, type: payment, yen: 10000}
expect:
  state: terminated
  dates: {last_supply_day: 2024-11-18}
  tasks: [{date: 2024-11-25, code: groundless_termination, urgent: true}]
---
name: voiding a payment never backdates the termination
pack: eneos
settings: {auto_terminate: true}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 10000}
  - {date: 2024-10-10, type: payment, yen: 10000, ref: wrong}
  - {date: 2024-12-02, type: void, fact: wrong}
expect:
  state: active
  dates: {last_supply_day: 2024-12-20}
  notices: [{date: 2024-12-02, kind: payment_reminder}, {date: 2024-12-02, kind: termination_warning}]
  balance: 10000
---
name: a notice of termination entered late runs from the day it goes out
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-01, recorded: 2024-10-01, type: terminate, reason: breach}
expect: {state: active, dates: {last_supply_day: 2024-10-19}, notices: [{date: 2024-10-01, kind: termination_warning}]}
---
name: a cancellation entered late keeps its date, and its notice goes out on entry
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [two_year]}
  - {date: 2024-09-02, recorded: 2024-10-01, type: cancel, end: 2024-09-15}
expect:
  state: terminated
  dates: {last_supply_day: 2024-09-15}
  charges: {cancellation_fee: 1100}
  notices: [{date: 2024-10-01, kind: cancellation}]
---
name: a cancellation entered late takes back the renewal and the add-ons since
pack: ecolog
events:
  - {date: 2027-04-02, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10, options: [support_pack]}
  - {date: 2027-04-10, recorded: 2027-06-05, type: cancel, end: 2027-04-30}
expect: {dates: {term_end: 2027-04-30}, charges: {add_on: 0, cancellation_fee: 0}, notice_counts: {correction: 1}}
---
name: a cancellation entered late is not undone by a change of plan accepted since
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-20, type: change_plan, plan: simple}
  - {date: 2024-10-05, recorded: 2024-11-05, type: cancel, end: 2024-10-15}
expect: {state: terminated, plan: standard, charges: {cancellation_fee: 3300}}
---
name: a change of plan entered late goes by the day on which it was asked
pack: eo
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-25, recorded: 2024-11-05, type: change_plan, plan: simple}
expect: {plan: simple, dates: {plan_start: 2024-11-01}, notices: [{date: 2024-11-05, kind: plan_change}]}
---
name: voiding a cancellation brings the contract back and takes back the fee
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [two_year]}
  - {date: 2024-09-02, type: cancel, end: 2024-09-15, ref: wrong}
  - {date: 2024-09-20, type: void, fact: wrong}
expect: {state: active, dates: {last_supply_day: null}, charges: {cancellation_fee: 0}}
---
name: a mistyped amount is replaced in one step
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 36500}
  - {date: 2024-10-10, type: payment, yen: 3650, ref: wrong}
  - {date: 2024-10-12, type: void, fact: wrong, instead: {date: 2024-10-10, type: payment, yen: 36500}}
until: 2024-10-20
expect: {balance: 0, notice_counts: {payment_reminder: 0}}
---
name: a fact cannot be voided twice, nor one that does not exist
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 36500, ref: wrong}
  - {date: 2024-09-11, type: void, fact: wrong}
  - {date: 2024-09-12, type: void, fact: wrong}
  - {date: 2024-09-12, type: void, fact: 99}
expect: {balance: 0, refused: [{type: void, code: no_grounds}, {type: void, code: no_grounds}]}
---
name: an external amount entered late has its whole time to pay
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, recorded: 2024-11-01, type: invoice, yen: 36500}
expect: {invoices: [{date: 2024-11-01, due: 2024-12-01, yen: 36500}], notice_counts: {payment_reminder: 0}}
---
name: a match entered late starts supply on its true day
pack: eneos
events:
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-09, recorded: 2024-08-30, type: matched}
expect: {state: active, dates: {supply_start: 2024-08-15}, notices: [{date: 2024-08-30, kind: supply_start}]}
---
name: an acceptance entered late starts the cooling-off period from the real notice
pack: eneos
events:
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10, channel: door}
  - {date: 2024-08-06, recorded: 2024-08-20, type: accept}
expect: {dates: {formed: 2024-08-06, cooling_off_end: 2024-08-30}}
---
name: a late arrival entered after supply has ended raises an urgent task
pack: eneos
settings: {auto_terminate: true}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 10000}
  - {date: 2024-11-10, recorded: 2024-11-20, type: notice_arrived, kind: termination_warning}
expect: {tasks: [{code: groundless_termination, urgent: true}]}
---
name: a switch entered late keeps its date against a cancellation accepted since
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-05, type: cancel, end: 2024-09-30}
  - {date: 2024-09-02, recorded: 2024-09-25, type: switch_out, new_start: 2024-09-10}
expect: {state: terminated, dates: {last_supply_day: 2024-09-09}}
---
name: a cancellation entered after its period was billed takes back the bill until the usage is right
pack: eneos
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
  - {date: 2024-11-15, recorded: 2024-12-15, type: cancel, end: 2024-11-24}
  - {date: 2024-12-20, type: usage, from: 2024-11-10, to: 2024-11-24, kwh: 50}
expect:
  balance: 1815
  notice_counts: {final_statement: 1}
  task_counts: {usage_conflict: 0}
  bills:
    # floor(935.25×15/30 + 50×29.80 - 50×6.33) + floor(50×3.49)
    - {from: 2024-11-10, to: 2024-11-24, yen: 1815}
---
name: voiding the match of a running contract takes supply back to switching
pack: eneos
events:
  - {date: 2024-08-05, type: apply, plan: tokyo_v, amperes: 30, reading_day: 10}
  - {date: 2024-08-06, type: accept}
  - {date: 2024-08-09, type: matched, ref: wrong}
  - {date: 2024-08-20, type: void, fact: wrong}
expect: {state: switching, dates: {supply_start: null}}
---
name: correcting the application's plan rates its bills again, with no fee
pack: eo
settings: {campaigns: false}
market: {fuel: {2024-06: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20, ref: wrong}
  - {date: 2024-12-01, type: usage, from: 2024-11-01, to: 2024-11-30, kwh: 100}
  - {date: 2025-01-10, type: void, fact: wrong, instead: {date: 2024-11-01, type: adopt, plan: simple, reading_day: 20, supply_start: 2024-08-20}}
expect:
  plan: simple
  balance: 4962
  bills:
    # floor(1875.27 + 100×23.52 + 100×3.86) + floor(100×3.49)
    - {from: 2024-11-01, to: 2024-11-30, yen: 4962}
---
name: a timely payment entered late takes back the dunning fee
pack: energy_power
settings: {dunning_fee: 330}
events:
  - {date: 2024-11-01, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-11-01, type: invoice, yen: 10000, due: 2024-11-15}
  - {date: 2024-11-15, recorded: 2024-11-25, type: payment, yen: 10000}
until: 2024-12-31
expect: {charges: {dunning_fee: 0}, balance: 0, notice_counts: {payment_reminder: 1, correction: 1}}
---
name: a hold entered after the supply that it should have saved raises an urgent task
pack: eneos
settings: {auto_terminate: true}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 10000}
  - {date: 2024-11-15, recorded: 2024-11-20, type: hold, reason: life_support}
expect: {state: terminated, tasks: [{date: 2024-11-20, code: groundless_termination, urgent: true}]}
---
name: a first debit of instalments bears no interest even if their plan is voided
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 36500}
  - {date: 2024-09-20, type: agree_instalments, parts: [{due: 2024-10-15, yen: 36500}], ref: plan}
  - {date: 2024-10-15, type: payment, yen: 36500, debited: [{invoice: 1/1, yen: 36500, first: true}]}
  - {date: 2024-10-16, type: void, fact: plan}
# Any other payment on that day would bear 36,500 × 10% × 5 ÷ 365 = 50.
expect: {balance: 0}
---
name: a debit for an instalment that was paid meanwhile goes to what falls due first
pack: eneos
until: 2024-11-15
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 20000}
  - {date: 2024-09-11, type: agree_instalments, parts: [{due: 2024-10-15, yen: 10000}, {due: 2024-12-16, yen: 10000}]}
  - {date: 2024-09-17, type: invoice, yen: 10000}
  - {date: 2024-10-14, type: payment, yen: 10000, method: transfer}
  - {date: 2024-10-15, type: payment, yen: 10000, debited: [{invoice: 1/1, yen: 10000, first: true}]}
# It pays the second invoice, due on 17 October, which leaves only December's instalment.
expect: {balance: 10000, notice_counts: {payment_reminder: 0}}
