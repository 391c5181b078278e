# What a correction may and may not do to the account: relief stays as it was granted, money that moved stays,
# and the retailer's mistakes cost the customer nothing.

name: usage that is lowered and raised again asks for the difference with a new due date
pack: eneos
settings: {auto_terminate: true}
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 120}
  - {date: 2024-12-12, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
  - {date: 2024-12-15, type: payment, yen: 3631}
  - {date: 2025-02-01, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 120}
  - {date: 2025-03-03, type: payment, yen: 538}
# floor(935.25 + 120 × 23.47) + 418 = 4,169, and floor(935.25 + 100 × 23.47) + 349 = 3,631.
# The 538 between them is due on 1 February + 30 days.
expect:
  state: active
  invoices: [{date: 2025-02-01, due: 2025-03-03, yen: 538}]
  notice_counts: {payment_reminder: 0, termination_warning: 0}
  balance: 0
---
name: a difference that was refunded and then asked for again is not overdue
pack: eneos
settings: {auto_terminate: true}
market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 120}
  - {date: 2024-12-11, type: payment, yen: 4169}
  - {date: 2024-12-12, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 100}
  - {date: 2024-12-15, type: refund}
  - {date: 2025-02-01, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 120}
  - {date: 2025-03-03, type: payment, yen: 538}
# 4,169 − 3,631 = 538 goes back on 15 December. It is asked for on 1 February, and paid on its due date.
expect:
  state: active
  notice_counts: {payment_reminder: 0, termination_warning: 0}
  balance: 0
---
name: a bounce does not enlarge a waiver
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 12000}
  - {date: 2024-10-01, type: payment, yen: 11990}
  - {date: 2024-10-02, type: waive, kind: external}
  - {date: 2024-10-05, type: reverse_payment}
# 12,000 − 11,990 = 10 was unpaid, and so waived.
expect:
  charges: {external: 11990}
  balance: 11990
---
name: a bounce does not enlarge a write-off
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 12000}
  - {date: 2024-10-01, type: payment, yen: 11990}
  - {date: 2024-10-02, type: write_off}
  - {date: 2024-10-05, type: reverse_payment}
# 12,000 − 10 written off
expect:
  balance: 11990
---
name: a bounce does not move an extension to an older invoice
pack: eneos
settings: {auto_terminate: true}
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 12000}
  - {date: 2024-10-10, type: payment, yen: 12000}
  - {date: 2024-10-10, type: invoice, yen: 9000}
  - {date: 2024-10-12, type: extend_due, due: 2024-12-31}
  - {date: 2024-10-15, type: reverse_payment}
  - {date: 2024-10-16, type: payment, yen: 12000, method: transfer}
until: 2024-12-30
# The 9,000 has until 31 December. The 12,000 was due on 10 October: 12,000 × 10% × 6 ÷ 365 = 19.7
expect:
  state: active
  notice_counts: {termination_warning: 0}
  charges: {late_interest: 19}
---
name: a bounce does not bring an older invoice into an instalment plan
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 12000}
  - {date: 2024-10-10, type: payment, yen: 12000}
  - {date: 2024-10-10, type: invoice, yen: 9000}
  - {date: 2024-10-12, type: agree_instalments, parts: [{due: 2024-11-30, yen: 4500}, {due: 2024-12-31, yen: 4500}]}
  - {date: 2024-10-15, type: reverse_payment}
until: 2024-11-01
# The 12,000 keeps its due date: 10 October + 7 days.
expect:
  notices: [{date: 2024-10-17, kind: payment_reminder}]
---
name: a released deposit recovers a write-off, and is not refunded
pack: eo
events:
  - {date: 2024-09-01, type: adopt, plan: standard, reading_day: 10, supply_start: 2022-04-15}
  - {date: 2024-09-02, type: deposit, yen: 20000}
  - {date: 2024-09-10, type: invoice, yen: 30000}
  - {date: 2024-10-15, type: cancel, end: 2024-10-31}
  - {date: 2024-12-01, type: write_off}
until: 2025-01-31
# The final statement releases the 20,000, and 30,000 − 20,000 = 10,000 stays written off.
expect:
  task_counts: {refund: 0}
  balance: 0
---
name: a customer who was cut off though they had paid owes no cancellation fee
pack: ecolog
settings: {auto_terminate: true}
events:
  - {date: 2024-09-01, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-10, type: invoice, yen: 12000}
  - {date: 2024-10-01, recorded: 2024-11-25, type: payment, yen: 12000}
until: 2025-03-31
# The payment came 9 days before the due date, and was entered after supply had ended.
expect:
  tasks: [{code: groundless_termination}]
  charges: {cancellation_fee: 0}
  balance: 0
---
name: voiding a notice of termination restores the printed due date
pack: energy_power
settings: {dunning_fee: 330}
events:
  - {date: 2024-09-01, type: adopt, plan: custom, area: kansai, prices: {fixed: 800, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-09-10, type: invoice, yen: 100000}
  - {date: 2024-09-11, type: terminate, reason: breach, ref: notice}
  - {date: 2024-09-11, type: void, fact: notice}
  - {date: 2024-10-10, type: payment, yen: 100000}
# Paid on 10 September + 30 days, so there is neither interest nor a fee.
expect:
  notice_counts: {payment_reminder: 0}
  balance: 0
---
name: a deposit taken after supply turns out to have ended is owed back
pack: eo
events:
  - {date: 2024-09-01, type: adopt, plan: standard, reading_day: 10, supply_start: 2022-04-15}
  - {date: 2024-10-20, type: deposit, yen: 20000}
  - {date: 2024-10-22, type: switch_out, new_start: 2024-10-15}
until: 2025-01-31
expect:
  task_counts: {refund: 1}
  balance: -20000
---
name: a void puts a wrong due date right
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 36500, due: 2024-09-11, ref: wrong}
  - {date: 2024-09-10, type: void, fact: wrong, instead: {date: 2024-09-10, type: invoice, yen: 36500, due: 2024-10-11}}
  - {date: 2024-10-11, type: payment, yen: 36500}
# Each day late would cost 36,500 × 10% ÷ 365 = 10.
expect:
  notice_counts: {payment_reminder: 0}
  balance: 0
---
name: a late instalment is taken when the plan covers an invoice of interest alone
pack: eneos
settings: {interest_net_of_tax_and_surcharge: true}
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-02, type: cancel, end: 2024-09-20}
  - {date: 2024-09-25, type: invoice, yen: 36500, final: true}
  - {date: 2024-11-25, type: payment, yen: 36500}
  - {date: 2024-11-26, type: charge_works, yen: 20000}
  - {date: 2024-11-28, type: agree_instalments, parts: [{due: 2024-12-31, yen: 10000}, {due: 2025-01-31, yen: 10281}]}
  - {date: 2025-01-10, type: payment, yen: 10000}
# (36,500 − 3,318 of tax) × 10% × 31 ÷ 365 = 281.8, so the plan is for 20,281. Its second part is still owed.
expect:
  state: terminated
---
name: cooling off refunds nothing when the only payment was refunded and then bounced
pack: eneos
events:
  - {date: 2024-09-01, type: apply, route: move_in, channel: door, plan: tokyo_v, amperes: 30, reading_day: 10}
  - {date: 2024-09-01, type: accept}
  - {date: 2024-09-02, type: payment, yen: 5000}
  - {date: 2024-09-03, type: refund}
  - {date: 2024-09-04, type: reverse_payment}
  - {date: 2024-09-05, type: cool_off}
# The customer holds 5,000 that they never paid in.
expect:
  task_counts: {refund: 0}
  balance: 5000
---
name: interest that has been paid is not waived as unpaid
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 36500}
  - {date: 2024-10-20, type: payment, yen: 36500}
  - {date: 2024-10-25, type: invoice, yen: 10000}
  - {date: 2024-11-01, type: payment, yen: 5100}
  - {date: 2024-11-02, type: waive, kind: late_interest}
# 36,500 × 10% × 10 ÷ 365 = 100 rides on the second invoice, and is paid first. 10,100 − 5,100 = 5,000
expect:
  refused: [{type: waive, code: no_grounds}]
  balance: 5000
---
name: a payment on the day of the reminder spares its fee, also when it is entered the next day
pack: energy_power
settings: {dunning_fee: 330}
events:
  - {date: 2024-11-01, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-11-01, type: invoice, yen: 10000, due: 2024-11-15}
  - {date: 2024-11-22, recorded: 2024-11-23, type: payment, yen: 10000}
# 10,000 × 14.6% × 7 ÷ 365 = 28
expect:
  charges: {late_interest: 28, dunning_fee: 0}
  balance: 28
---
name: a waiver of what was written off leaves nothing to refund
pack: eneos
events:
  - {date: 2024-05-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-05-10, type: invoice, yen: 10000}
  - {date: 2024-08-01, type: write_off}
  - {date: 2024-08-05, type: waive, kind: external, yen: 4000}
# 4,000 is waived, and the other 6,000 stays written off.
expect:
  charges: {external: 6000}
  balance: 0
---
name: a waiver stays on the invoice named, also when that is being paid by instalments
pack: eneos
events:
  - {date: 2024-05-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-05-10, type: invoice, yen: 9000}
  - {date: 2024-06-10, type: invoice, yen: 10000}
  - {date: 2024-06-11, type: agree_instalments, invoice: "2", parts: [{due: 2024-08-30, yen: 5000}, {due: 2024-09-30, yen: 5000}]}
  - {date: 2024-06-12, type: waive, kind: external, invoice: "2", yen: 9000}
until: 2024-07-31
# The first invoice is still unpaid: due on 9 June, and reminded 7 days later. 9,000 + 10,000 − 9,000 = 10,000
expect:
  notices: [{date: 2024-06-16, kind: payment_reminder}]
  balance: 10000
