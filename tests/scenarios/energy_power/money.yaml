# Due dates, interest at 14.6% through the day of payment, and fees (21, 23, 30, 39, 40). 10,000 yen bears 4 yen a
# day.

name: paying on the business day to which the due date moved is in time
pack: energy_power
events:
  - {date: 2024-10-03, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-10-03, type: invoice, yen: 10000}
  - {date: 2024-11-05, type: payment, yen: 10000}
# 2 November is a Saturday, and the 4th a holiday.
expect: {invoices: [{date: 2024-10-03, due: 2024-11-05}], balance: 0}
---
name: a day later bears one day's interest, invoiced with the next amount
pack: energy_power
events:
  - {date: 2024-10-03, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-10-03, type: invoice, yen: 10000}
  - {date: 2024-11-06, type: payment, yen: 10000}
  - {date: 2024-11-11, type: invoice, yen: 5000}
expect: {charges: {late_interest: 4}, invoices: [{date: 2024-11-11, yen: 5004}]}
---
name: a reminder brings the dunning fee, invoiced alone
pack: energy_power
events:
  - {date: 2024-11-01, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10, dunning_fee: 330}
  - {date: 2024-11-01, type: invoice, yen: 10000, due: 2024-11-15}
until: 2024-11-22
expect:
  charges: {dunning_fee: 330}
  notices: [{date: 2024-11-22, kind: payment_reminder}]
  invoices: [{date: 2024-11-22, due: 2024-12-23, yen: 330}]
---
name: a notice for arrears makes every debt fall due that day
pack: energy_power
events:
  - {date: 2024-11-01, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-11-01, type: invoice, yen: 10000, due: 2024-11-15}
  - {date: 2024-11-11, type: invoice, yen: 20000, due: 2024-12-20}
  - {date: 2024-11-18, type: terminate, reason: non_payment}
  - {date: 2024-11-28, type: payment, yen: 30000}
# 13 days × 4 yen, and 10 days × 8 yen
expect: {charges: {late_interest: 132}, dates: {last_supply_day: null}, notice_counts: {termination_withdrawn: 1}}
---
name: works, documents and the penalty are each invoiced alone
pack: energy_power
settings: {document_fee: 440}
events:
  - {date: 2024-11-01, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-11-05, type: charge_works, yen: 33000}
  - {date: 2024-11-06, type: charge_evasion, yen: 7000}
  - {date: 2024-11-07, type: issue_document, document: statement}
expect:
  charges: {works: 33000, penalty: 21000, document_fee: 440}
  invoices: [{date: 2024-11-05, yen: 33000}, {date: 2024-11-06, yen: 21000}, {date: 2024-11-07, yen: 440}]
---
name: a document with no price set is refused, not given away in silence
pack: energy_power
events:
  - {date: 2024-11-01, type: adopt, plan: custom, area: kansai, prices: {fixed: 900, per_kwh: 25}, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2024-11-07, type: issue_document, document: statement}
expect: {balance: 0, refused: [{type: issue_document, code: no_terms}]}
