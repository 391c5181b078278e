# The account. At this pack's 10%, 36,500 yen bears 10 yen a day. An invoice of 10 September is due on 10 October.

name: a payment goes to the oldest invoice
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 36500}
  - {date: 2024-10-10, type: invoice, yen: 36500}
  - {date: 2024-10-15, type: payment, yen: 36500}
until: 2024-10-17
expect: {charges: {late_interest: 50}, notice_counts: {payment_reminder: 0}}
---
name: a payer may name the invoice
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 36500}
  - {date: 2024-10-10, type: invoice, yen: 36500}
  - {date: 2024-10-15, type: payment, yen: 36500, invoice: 2}
until: 2024-10-17
expect: {charges: {late_interest: 0}, notice_counts: {payment_reminder: 1}}
---
name: a payment that names no known invoice is kept, with a warning
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 36500}
  - {date: 2024-09-15, type: payment, yen: 36500, invoice: 99}
expect: {balance: 0, warnings: [{date: 2024-09-15, code: unknown_invoice}]}
---
name: each part bears interest for its own days
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 73000}
  - {date: 2024-10-15, type: payment, yen: 36500}
  - {date: 2024-10-25, type: payment, yen: 36500}
expect: {charges: {late_interest: 200}}
---
name: interest goes on the next invoice and bears none itself
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 3650000}
  - {date: 2024-10-20, type: payment, yen: 3650000}
  - {date: 2024-10-21, type: invoice, yen: 36500}
  - {date: 2024-11-30, type: payment, yen: 46500}
# 10,000 on the first, and 10 days on the 36,500 of the second
expect: {invoices: [{date: 2024-10-21, due: 2024-11-20, yen: 46500}], charges: {late_interest: 10100}}
---
name: an overpayment pays the next invoice
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 10000}
  - {date: 2024-09-20, type: payment, yen: 15000}
  - {date: 2024-10-10, type: invoice, yen: 5000}
until: 2024-11-20
expect: {balance: 0, notice_counts: {payment_reminder: 0}}
---
name: no more can be refunded than was overpaid
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 10000}
  - {date: 2024-09-20, type: payment, yen: 15000}
  - {date: 2024-09-21, type: refund, yen: 5001}
  - {date: 2024-09-21, type: refund}
  - {date: 2024-09-22, type: refund}
expect: {balance: 0, refused: [{type: refund, code: no_grounds}, {type: refund, code: no_grounds}]}
---
name: a bounced payment leaves the invoice unpaid from its due date
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 36500}
  - {date: 2024-10-10, type: payment, yen: 36500}
  - {date: 2024-10-14, type: reverse_payment}
  - {date: 2024-10-20, type: payment, yen: 36500}
expect: {charges: {late_interest: 100}, notices: [{date: 2024-10-17, kind: payment_reminder}], balance: 100}
---
name: a late payment that bounces does not bear interest twice
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 36500}
  - {date: 2024-10-15, type: payment, yen: 36500, ref: first}
  - {date: 2024-10-16, type: reverse_payment, payment: first}
  - {date: 2024-10-16, type: reverse_payment, payment: first}
  - {date: 2024-10-20, type: payment, yen: 36500}
expect: {charges: {late_interest: 100}, balance: 100, refused: [{type: reverse_payment, code: no_grounds}]}
---
name: a payment that bounces after its excess was refunded leaves that owed too
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 10000}
  - {date: 2024-09-20, type: payment, yen: 15000}
  - {date: 2024-09-21, type: refund}
  - {date: 2024-09-25, type: reverse_payment}
expect: {balance: 15000}
---
name: waived interest is not invoiced
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 36500}
  - {date: 2024-10-20, type: payment, yen: 36500}
  - {date: 2024-10-21, type: waive, kind: late_interest}
  - {date: 2024-10-22, type: waive, kind: late_interest}
  - {date: 2024-11-10, type: invoice, yen: 5000}
expect:
  charges: {late_interest: 0}
  invoices: [{date: 2024-11-10, yen: 5000}]
  refused: [{type: waive, code: no_grounds}]
---
name: a part waived is not owed and bears no interest
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 40000}
  - {date: 2024-10-15, type: waive, kind: external, yen: 3500}
  - {date: 2024-10-20, type: payment, yen: 36500}
expect: {charges: {external: 36500, late_interest: 100}, balance: 100}
---
name: an extended due date moves the interest and the reminder
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 36500}
  - {date: 2024-10-12, type: extend_due, due: 2024-10-31}
  - {date: 2024-11-08, type: payment, yen: 36500}
expect:
  charges: {late_interest: 80}
  notices: [{date: 2024-11-07, kind: payment_reminder}]
  notice_counts: {payment_reminder: 1}
---
name: a due date cannot be extended backwards
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 36500}
  - {date: 2024-09-12, type: extend_due, due: 2024-10-09}
expect: {refused: [{type: extend_due, code: no_grounds}]}
---
name: instalments must add up, and each has its own due date
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 73000}
  - {date: 2024-10-01, type: agree_instalments, parts: [{due: 2024-10-31, yen: 36500}, {due: 2024-11-30, yen: 36499}]}
  - {date: 2024-10-01, type: agree_instalments, parts: [{due: 2024-10-31, yen: 36500}, {due: 2024-11-30, yen: 36500}]}
  - {date: 2024-10-31, type: payment, yen: 36500}
  - {date: 2024-12-08, type: payment, yen: 36500}
expect:
  charges: {late_interest: 80}
  notices: [{date: 2024-10-01, kind: payment_plan}, {date: 2024-12-07, kind: payment_reminder}]
  notice_counts: {payment_reminder: 1}
  refused: [{type: agree_instalments, code: no_grounds}]
---
name: an invoice open at adoption is dunned and bears interest, but is not issued again
pack: eneos
events:
  - {date: 2024-10-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-10-01, type: open_invoice, yen: 36500, due: 2024-09-30}
  - {date: 2024-10-10, type: payment, yen: 36500}
expect:
  charges: {late_interest: 100}
  notices: [{date: 2024-10-07, kind: payment_reminder}]
  notice_counts: {invoice: 0}
  balance: 100
---
name: a refund entered again in place of a mistaken one is of the whole overpayment
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-20, type: payment, yen: 5000}
  - {date: 2024-09-21, type: refund, yen: 1000, ref: wrong}
  - {date: 2024-09-22, type: void, fact: wrong, instead: {date: 2024-09-21, type: refund}}
expect: {balance: 0}
---
name: a refund of everything does not grow when a payment is learned of later
pack: eneos
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-20, type: payment, yen: 5000}
  - {date: 2024-09-21, type: refund}
  - {date: 2024-09-19, recorded: 2024-09-25, type: payment, yen: 2000}
expect: {balance: -2000}
---
name: paying a debt that was written off is no overpayment
pack: eneos
events:
  - {date: 2024-09-01, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-01, type: cancel, end: 2024-09-09}
  - {date: 2024-09-10, type: invoice, yen: 36500, final: true}
  - {date: 2024-12-01, type: write_off}
  - {date: 2024-12-20, type: payment, yen: 37000}
expect: {state: closed, balance: -500}
