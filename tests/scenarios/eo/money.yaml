# Interest at 14.5% to the day before payment, fees and the deposit (約款 29 to 31, 45; 別表1 第3表).

name: paying on the tenth day after the due date bears no interest
pack: eo
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-01, type: invoice, yen: 10000}
  - {date: 2024-11-10, type: payment, yen: 10000}
expect: {invoices: [{date: 2024-10-01, due: 2024-10-31, yen: 10000}], balance: 0}
---
name: the ten days of grace count part by part
pack: eo
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-01, type: invoice, yen: 10000}
  - {date: 2024-11-10, type: payment, yen: 4000}
  - {date: 2024-11-21, type: payment, yen: 6000}
# 6,000 × 14.5% × 20 ÷ 365 = 47.67
expect: {charges: {late_interest: 47}, balance: 47}
---
name: interest is rounded down once, on the invoice's running total
pack: eo
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-01, type: invoice, yen: 10000}
  - {date: 2024-11-11, type: payment, yen: 5000}
  - {date: 2024-11-12, type: payment, yen: 5000}
# 5,000 × 14.5% × (10 + 11) ÷ 365 = 41.71, where 19 + 21 would be 40
expect: {charges: {late_interest: 41}}
---
name: documents cost 283, 330 and 110 yen, and ride on the next invoice
pack: eo
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-02, type: issue_document, document: contract_copy}
  - {date: 2024-10-02, type: issue_document, document: paper_invoice}
  - {date: 2024-10-02, type: issue_document, document: statement}
  - {date: 2024-10-03, type: charge_works, yen: 5500}
  - {date: 2024-11-01, type: invoice, yen: 1000}
expect:
  charges: {document_fee: 723, works: 5500}
  invoices: [{date: 2024-11-01, yen: 7223}]
  notice_counts: {invoice: 1}
---
name: evasion costs what was escaped and twice as much again
pack: eo
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-02, type: charge_evasion, yen: 7000}
expect: {charges: {penalty: 14000}, balance: 21000}
---
name: a deposit is at most 100,000 yen in all, and is no payment
pack: eo
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-02, type: deposit, yen: 100001}
  - {date: 2024-10-02, type: deposit, yen: 100000}
  - {date: 2024-10-03, type: deposit, yen: 1}
expect: {balance: 0, refused: [{type: deposit, code: not_eligible}, {type: deposit, code: not_eligible}]}
---
name: a released deposit pays what is owed, and the rest can be refunded
pack: eo
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-01, type: deposit, yen: 20000}
  - {date: 2024-10-02, type: invoice, yen: 8000}
  - {date: 2024-10-03, type: release_deposit}
  - {date: 2024-10-04, type: refund, yen: 5000}
expect: {balance: -7000}
---
name: the deposit is set against the final statement
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-01, type: deposit, yen: 10000}
  - {date: 2024-10-01, type: cancel, end: 2024-10-15}
  - {date: 2024-10-20, type: invoice, yen: 4000, final: true}
# 4,000 + 3,300 - 10,000
expect: {balance: -2700, notices: [{date: 2024-10-20, kind: final_statement}], task_counts: {refund: 1}}
---
name: with no usage the final statement carries the fee alone, 60 days on
pack: eo
settings: {campaigns: false}
events:
  - {date: 2024-10-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-01, type: cancel, end: 2024-10-15}
until: 2024-12-14
expect:
  notices: [{date: 2024-12-14, kind: final_statement}]
  invoices: [{date: 2024-12-14, due: 2025-01-13, yen: 3300}]
