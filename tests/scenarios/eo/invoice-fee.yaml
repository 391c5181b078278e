name: each invoice costs 330 yen until a payment method is registered
pack: eo
settings: {campaigns: false}
market: {fuel_units: {eo: {kansai: {2024-11: 0, 2024-12: 0}}}}
events:
  - {date: 2024-10-25, type: apply, plan: simple, reading_day: 15, route: move_in, wanted: 2024-11-01, payment_method: none}
  - {date: 2024-10-26, type: accept}
  - {date: 2024-12-02, type: usage, from: 2024-11-01, to: 2024-11-30, kwh: 100}
  - {date: 2025-01-02, type: usage, from: 2024-12-01, to: 2024-12-31, kwh: 100}
  - {date: 2025-01-10, type: change_details, payment_method: card}
until: 2025-02-02
# A bill is 1,875.27 + 100 × 23.52, + 349. The first invoice also has the admin fee of 3,300.
expect:
  invoices: [{date: 2025-01-01, yen: 8206}, {date: 2025-02-01, yen: 4576}]
  charges: {document_fee: 330}
---
name: a method that turns out to have been registered in time takes the fee back
pack: eo
events:
  - {date: 2024-11-01, type: adopt, plan: simple, reading_day: 15, supply_start: 2024-08-15, payment_method: none}
  - {date: 2024-11-05, type: invoice, yen: 5000}
  - {date: 2024-12-05, type: invoice, yen: 5000}
  - {date: 2024-12-01, recorded: 2024-12-10, type: change_details, payment_method: debit}
expect:
  charges: {document_fee: 330}
  balance: 10330
---
name: a corrected bill keeps its one fee
pack: eo
settings: {campaigns: false}
market: {fuel_units: {eo: {kansai: {2024-11: 0}}}}
events:
  - {date: 2024-11-01, type: adopt, plan: simple, reading_day: 15, supply_start: 2024-08-15, payment_method: none}
  - {date: 2024-12-02, type: usage, from: 2024-11-01, to: 2024-11-30, kwh: 100}
  - {date: 2025-01-10, type: usage, from: 2024-11-01, to: 2024-11-30, kwh: 200}
# 1,875.27 + 200 × 23.52, + 698
expect:
  charges: {document_fee: 330, electricity: 7277}
  balance: 7607
---
# 5,330 × 14.5% × 29 ÷ 365 = 61.4
name: an invoice of interest alone has no fee
pack: eo
events:
  - {date: 2024-11-01, type: adopt, plan: simple, reading_day: 15, supply_start: 2024-08-15, payment_method: none}
  - {date: 2024-11-01, type: cancel, end: 2024-11-04}
  - {date: 2024-11-05, type: invoice, yen: 5000, final: true, due: 2024-11-20}
  - {date: 2024-12-20, type: payment, yen: 5330}
until: 2024-12-31
expect:
  invoices: [{yen: 5330}, {yen: 61}]
  charges: {document_fee: 330, late_interest: 61}
