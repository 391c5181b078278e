# From reminder to termination. An invoice of 10 September is due on 10 October, reminded on the 17th and warned of on
# the 31st. A letter then arrives on 3 November, so supply can end on the 18th.

name: paying on the reminder's day stops it
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 10000}
  - {date: 2024-10-17, type: payment, yen: 10000}
expect: {notice_counts: {payment_reminder: 0}}
---
name: without auto_terminate an operator is asked, and no warning goes out
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 10000}
until: 2024-11-30
expect:
  state: active
  tasks: [{date: 2024-10-31, code: approve_termination}]
  notice_counts: {payment_reminder: 1, termination_warning: 0}
---
name: payment closes that task
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 10000}
  - {date: 2024-11-05, type: payment, yen: 10000}
expect: {task_counts: {approve_termination: 0}}
---
name: there are no grounds when nothing is owed
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-11-05, type: terminate, reason: non_payment}
expect: {refused: [{type: terminate, code: no_grounds}]}
---
name: a yen short does not withdraw the warning, and the debt outlives the contract
pack: eneos
settings: {auto_terminate: true}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 10000}
  - {date: 2024-11-18, type: payment, yen: 9999}
until: 2024-11-19
# 9,999 × 10% × 39 ÷ 365 = 106.83
expect:
  state: terminated
  dates: {last_supply_day: 2024-11-18}
  balance: 107
  notice_counts: {termination_withdrawn: 0}
---
name: paying the day after supply ends does not bring it back
pack: eneos
settings: {auto_terminate: true}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 10000}
  - {date: 2024-11-19, type: payment, yen: 10000}
expect: {state: terminated, notice_counts: {termination_withdrawn: 0}}
---
name: a warning that arrives late moves the end of supply
pack: eneos
settings: {auto_terminate: true}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 10000}
  - {date: 2024-11-08, type: notice_arrived, kind: termination_warning}
until: 2024-11-23
expect: {state: active, dates: {last_supply_day: 2024-11-23}}
---
name: a warning that arrives early does not bring forward the day that it states
pack: eneos
settings: {auto_terminate: true}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 10000}
  - {date: 2024-11-01, type: notice_arrived, kind: termination_warning}
expect: {dates: {last_supply_day: 2024-11-18}}
---
name: clearing the invoice named withdraws the warning, and the next climbs its own ladder
pack: eneos
settings: {auto_terminate: true}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 10000}
  - {date: 2024-10-10, type: invoice, yen: 10000}
  - {date: 2024-11-17, type: payment, yen: 10000}
until: 2024-11-30
expect:
  dates: {last_supply_day: 2024-12-18}
  notices:
    - {date: 2024-11-16, kind: payment_reminder}
    - {date: 2024-11-17, kind: termination_withdrawn}
    - {date: 2024-11-30, kind: termination_warning}
---
name: a credit that clears the grounds withdraws the warning
pack: eneos
settings: {auto_terminate: true}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 10000}
  - {date: 2024-11-05, type: waive, kind: external}
expect: {dates: {last_supply_day: null}, notices: [{date: 2024-11-05, kind: termination_withdrawn}], balance: 0}
---
name: agreeing instalments withdraws the warning
pack: eneos
settings: {auto_terminate: true}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 10000}
  - {date: 2024-11-05, type: agree_instalments, parts: [{due: 2024-11-30, yen: 5000}, {due: 2024-12-31, yen: 5000}]}
until: 2024-11-20
expect: {state: active, notices: [{date: 2024-11-05, kind: termination_withdrawn}]}
---
name: a bounced payment needs a new warning, with its full 15 days
pack: eneos
settings: {auto_terminate: true}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 10000}
  - {date: 2024-11-10, type: payment, yen: 10000}
  - {date: 2024-11-15, type: reverse_payment}
until: 2024-11-19
expect: {state: active, dates: {last_supply_day: 2024-12-03}, notice_counts: {termination_warning: 2}}
---
name: a hold stops reminders and termination, but not interest
pack: eneos
settings: {auto_terminate: true}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 36500}
  - {date: 2024-10-01, type: hold, reason: life_support}
  - {date: 2024-11-05, type: terminate, reason: non_payment}
  - {date: 2024-11-09, type: payment, yen: 36500}
expect:
  charges: {late_interest: 300}
  notice_counts: {payment_reminder: 0, termination_warning: 0}
  refused: [{type: terminate, code: locked}]
---
name: a hold withdraws a warning already sent, and its release starts a new notice
pack: eneos
settings: {auto_terminate: true}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 10000}
  - {date: 2024-11-18, type: hold, reason: dispute}
  - {date: 2024-12-02, type: release_hold}
expect:
  state: active
  dates: {last_supply_day: 2024-12-20}
  notices: [{date: 2024-11-18, kind: termination_withdrawn}, {date: 2024-12-02, kind: termination_warning}]
---
name: a hold ends by itself after its last day
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 10000}
  - {date: 2024-10-01, type: hold, reason: disaster, until: 2024-10-20}
until: 2024-10-21
expect: {notices: [{date: 2024-10-21, kind: payment_reminder}]}
---
name: releasing one hold leaves another
pack: eneos
settings: {auto_terminate: true}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 10000}
  - {date: 2024-10-01, type: hold, reason: life_support}
  - {date: 2024-10-01, type: hold, reason: dispute}
  - {date: 2024-10-05, type: release_hold, reason: dispute}
until: 2024-11-30
expect: {state: active, notice_counts: {payment_reminder: 0}}
---
name: withdrawing the warning leaves the customer's own later cancellation
pack: eneos
settings: {auto_terminate: true}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15, options: [two_year]}
  - {date: 2024-09-10, type: invoice, yen: 10000}
  - {date: 2024-10-20, type: cancel, end: 2024-11-30}
  - {date: 2024-11-05, type: payment, yen: 10000}
until: 2024-12-01
expect: {dates: {last_supply_day: 2024-11-30}, charges: {cancellation_fee: 1100}}
---
name: a bill below zero that settles the arrears withdraws the warning
pack: eneos
settings: {auto_terminate: true, subsidy: true}
# The first bill is under 5,000 yen. The second is 300 kWh at under 40 yen each, less 100 yen each.
market:
  fuel: {2024-04: &fuel {crude: 80000, lng: 90000, coal: 25000}, 2024-05: *fuel}
  subsidy: {2024-10: 100}
events:
  - {date: 2024-08-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: usage, from: 2024-08-10, to: 2024-09-09, kwh: 100}
  - {date: 2024-11-05, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 300}
until: 2024-11-30
expect:
  state: active
  notices: [{date: 2024-10-31, kind: termination_warning}, {date: 2024-11-05, kind: termination_withdrawn}]
