# The stories of faulty-0001.db.gz, for make_faulty_book.py. Every name and figure is invented.

deployment: |
  [originator]
  code = "0000000001"
  account = { bank = "9999", branch = "999", number = "0000001", holder_kana = "カクウデンキ(カ" }

settings:
  eneos: {subsidy: true}
  energy_power: {subsidy: true, dunning_fee: 330, loss_rate: "0.07", wheeling_unit: 9, average_energy_unit: 25}
  ecolog:
    {auto_terminate: true, fuel_coefficient: 1, procurement_coefficient: 1, refund_below: 7, charge_above: 15,
     capacity_per_kw: 100, capacity_per_month: 100}

every_month: {fuel: {crude: 82043, lng: 93635, coal: 23209}, jepx_average: 13}

shared:
  - &taro
    {name: 甲野 太郎, address: 架空県見本市1番, email: taro@example.com,
     bank_account: {bank: "9999", branch: "999", number: "1111111", holder_kana: コウノ タロウ}}
  - &hanako
    {name: 乙川 花子, address: 架空県見本市2番, email: hanako@example.com,
     bank_account: {bank: "9999", branch: "999", number: "2222222", holder_kana: オツカワ ハナコ}}
  - &usual {date: 2024-09-01, type: adopt, reading_day: 10, payment_method: card, customer: *taro}
  - &eneos {<<: *usual, pack: eneos, plan: tokyo_v, amperes: 30, supply_start: 2024-04-15}
  - &debited {<<: *eneos, payment_method: debit}
  - &eo {<<: *usual, pack: eo, plan: standard, supply_start: 2022-04-15}
  - &ecolog {<<: *usual, pack: ecolog, plan: standard, amperes: 30, supply_start: 2024-04-10}
  - &energy_power
    {<<: *usual, pack: energy_power, plan: custom, area: kansai, prices: {fixed: 800, per_kwh: 25},
     supply_start: 2024-04-10}
  - &move_in {type: apply, pack: eneos, route: move_in, plan: tokyo_v, amperes: 30, reading_day: 10, customer: *taro}
  - &billed_in_september {date: 2024-09-10, type: invoice, yen: 12000}
  - &november {type: usage, from: 2024-11-10, to: 2024-12-09}
  - &five_readings
    - {date: 2024-08-10, type: usage, from: 2024-07-10, to: 2024-08-09, kwh: 380}
    - {date: 2024-08-30, type: pay_up}
    - {date: 2024-09-10, type: usage, from: 2024-08-10, to: 2024-09-09, kwh: 410}
    - {date: 2024-09-30, type: pay_up}
    - {date: 2024-10-12, type: usage, from: 2024-09-10, to: 2024-10-09, kwh: 290}
    - {date: 2024-10-30, type: pay_up}
    - {date: 2024-11-10, type: usage, from: 2024-10-10, to: 2024-11-09, kwh: 220}
    - {date: 2024-11-29, type: pay_up}
    - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 260}
    - {date: 2024-12-27, type: pay_up}

contracts:
  # Stories that the release gets wrong.
  lowered-then-raised:
    - {<<: *eneos, date: 2024-11-10}
    - {<<: *november, date: 2024-12-10, kwh: 120}
    - {<<: *november, date: 2024-12-12, kwh: 100}
    - {date: 2024-12-15, type: payment, yen: 3631}
    - {<<: *november, date: 2025-02-01, kwh: 120}
    - {date: 2025-03-03, type: payment, yen: 538}
  refunded-then-raised:
    - {<<: *eneos, date: 2024-11-10}
    - {<<: *november, date: 2024-12-10, kwh: 120}
    - {date: 2024-12-11, type: payment, yen: 4169}
    - {<<: *november, date: 2024-12-12, kwh: 100}
    - {date: 2024-12-15, type: refund}
    - {<<: *november, date: 2025-02-01, kwh: 120}
    - {date: 2025-03-03, type: payment, yen: 538}
  waiver-grew:
    - *eneos
    - *billed_in_september
    - {date: 2024-10-01, type: payment, yen: 11990}
    - {date: 2024-10-02, type: waive, kind: external}
    - {date: 2024-10-05, type: reverse_payment}
  write-off-grew:
    - *eneos
    - *billed_in_september
    - {date: 2024-10-01, type: payment, yen: 11990}
    - {date: 2024-10-02, type: write_off}
    - {date: 2024-10-05, type: reverse_payment}
  extension-moved:
    - *eneos
    - *billed_in_september
    - {date: 2024-10-10, type: payment, yen: 12000}
    - {date: 2024-10-10, type: invoice, yen: 9000}
    - {date: 2024-10-12, type: extend_due, due: 2024-12-31}
    - {date: 2024-10-15, type: reverse_payment}
    - {date: 2024-10-16, type: payment, yen: 12000, method: transfer}
  instalments-grew:
    - *eneos
    - *billed_in_september
    - {date: 2024-10-10, type: payment, yen: 12000}
    - {date: 2024-10-10, type: invoice, yen: 9000}
    - {date: 2024-10-12, type: agree_instalments, parts: [{due: 2024-11-30, yen: 4500}, {due: 2024-12-31, yen: 4500}]}
    - {date: 2024-10-15, type: reverse_payment}
  deposit-after-write-off:
    - *eo
    - {date: 2024-09-02, type: deposit, yen: 20000}
    - {date: 2024-09-10, type: invoice, yen: 30000}
    - {date: 2024-10-15, type: cancel, end: 2024-10-31}
    - {date: 2024-12-01, type: write_off}
  groundless-cut:
    - *ecolog
    - *billed_in_september
    - {date: 2024-10-01, recorded: 2024-11-25, type: payment, yen: 12000}
  voided-termination:
    - *energy_power
    - {date: 2024-09-10, type: invoice, yen: 100000}
    - {date: 2024-09-11, type: terminate, reason: breach, ref: wrong}
    - {date: 2024-09-11, type: void, fact: wrong}
    - {date: 2024-10-10, type: payment, yen: 100000}
  deposit-lost:
    - *eo
    - {date: 2024-10-20, type: deposit, yen: 20000}
    - {date: 2024-10-22, type: switch_out, new_start: 2024-10-15}
  voided-due-date:
    - *eneos
    - {date: 2024-09-10, type: invoice, yen: 36500, due: 2024-09-11, ref: wrong}
    - {date: 2024-09-10, type: void, fact: wrong, instead: {date: 2024-09-10, type: invoice, yen: 36500, due: 2024-10-11}}
    - {date: 2024-10-11, type: payment, yen: 36500}
  instalments-on-interest:
    - *eneos
    - {date: 2024-09-02, type: cancel, end: 2024-09-20}
    - {date: 2024-09-25, type: invoice, yen: 36500, final: true}
    - {date: 2024-11-25, type: payment, yen: 36500}
    - {date: 2024-11-26, type: charge_works, yen: 20000}
    - {date: 2024-11-28, type: agree_instalments, parts: [{due: 2024-12-31, yen: 10000}, {due: 2025-01-31, yen: 10310}]}
    - {date: 2025-01-10, type: payment, yen: 10000}
  negative-refund:
    - {<<: *move_in, date: 2024-09-01, channel: door}
    - {date: 2024-09-01, type: accept}
    - {date: 2024-09-02, type: payment, yen: 5000}
    - {date: 2024-09-03, type: refund}
    - {date: 2024-09-04, type: reverse_payment}
    - {date: 2024-09-05, type: cool_off}
  paid-interest-waived:
    - *eneos
    - {date: 2024-09-10, type: invoice, yen: 36500}
    - {date: 2024-10-20, type: payment, yen: 36500}
    - {date: 2024-10-25, type: invoice, yen: 10000}
    - {date: 2024-11-01, type: payment, yen: 5100}
    - {date: 2024-11-02, type: waive, kind: late_interest}
  payment-a-day-late:
    - {<<: *energy_power, date: 2024-11-01}
    - {date: 2024-11-01, type: invoice, yen: 10000, due: 2024-11-15}
    - {date: 2024-11-22, recorded: 2024-11-23, type: payment, yen: 10000}
  write-off-waived:
    - {<<: *eneos, date: 2024-05-01}
    - {date: 2024-05-10, type: invoice, yen: 10000}
    - {date: 2024-08-01, type: write_off}
    - {date: 2024-08-05, type: waive, kind: external, yen: 4000}
  waiver-moved:
    - {<<: *eneos, date: 2024-05-01}
    - {date: 2024-05-10, type: invoice, yen: 9000}
    - {date: 2024-06-10, type: invoice, yen: 10000}
    - {date: 2024-06-11, type: agree_instalments, invoice: "2", parts: [{due: 2024-08-30, yen: 5000}, {due: 2024-09-30, yen: 5000}]}
    - {date: 2024-06-12, type: waive, kind: external, invoice: "2", yen: 9000}
  voided-holder:
    - *eneos
    - {date: 2024-12-10, type: invoice, yen: 8000}
    - {date: 2024-12-10, type: change_holder, customer: *hanako, ref: wrong}
    - {date: 2024-12-10, type: void, fact: wrong}
  invoice-pending-for-old-holder:
    - *eo
    - {date: 2025-03-10, type: invoice, yen: 1000}
    - {date: 2025-03-10, type: change_holder, how: transfer, customer: *hanako}
  corrected-capacity:
    - *eneos
    - {date: 2024-12-10, type: change_capacity, amperes: 60, ref: wrong}
    - {date: 2024-12-10, type: void, fact: wrong, instead: {date: 2024-12-10, type: change_capacity, amperes: 40}}
  voided-receipt:
    - *eneos
    - {date: 2024-12-10, type: stray_receipt, yen: 5000, assign: true}
    - {date: 2024-12-10, type: void, fact: 2}
  cooled-off-with-tax:
    - {<<: *move_in, date: 2024-12-10, channel: door}
    - {date: 2024-12-10, type: accept}
    - {date: 2024-12-11, type: invoice, yen: 11000}
    - {date: 2024-12-15, type: cool_off}
  redated-adoption:
    - {<<: *eneos, date: 2024-12-10}
    - {date: 2024-12-10, type: invoice, yen: 12000}
    - {date: 2024-12-10, type: payment, yen: 12000}
    - date: 2024-12-20
      type: void
      fact: 1
      instead: {date: 2024-12-15, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
    - {date: 2024-12-20, type: invoice, yen: 8000}
  corrected-application:
    - {<<: *move_in, date: 2024-12-10, wanted: 2025-01-06}
    - {date: 2024-12-10, type: accept}
    - date: 2024-12-12
      type: void
      fact: 1
      instead: {date: 2024-12-10, type: apply, route: move_in, wanted: 2025-01-06, plan: tokyo_v, amperes: 60, reading_day: 10}
  reminder-pending-though-paid:
    - {<<: *eneos, contact: email}
    - {date: 2025-01-31, type: invoice, yen: 12000}
    - {date: 2025-03-01, recorded: 2025-03-10, type: payment, yen: 12000}
  move-without-new-home:
    - *eneos
    - {date: 2024-12-10, type: cancel, end: 2024-12-31, ref: wrong}
    - date: 2024-12-10
      type: void
      fact: wrong
      instead:
        {date: 2024-12-10, type: move_house, end: 2024-12-31,
         to: {contract: never-opened, supply_point: "0300000000000000000001", reading_day: 5, start: 2025-01-01}}
  debit-returned-in-part:
    - *debited
    - {date: 2024-09-10, type: invoice, yen: 8000}
    - {date: 2024-09-10, type: invoice, yen: 5000}
    - {date: 2024-10-07, type: request_debits, day: 2024-10-10}
    - {date: 2024-10-11, type: answer_debits, day: 2024-10-10, collected: true}
    - {date: 2024-10-15, type: reverse_payment}
  debit-asked-twice:
    - *debited
    - {date: 2024-12-10, type: invoice, yen: 8000}
    - {date: 2025-01-09, type: request_debits, day: 2025-01-09}
    - {date: 2025-01-09, type: answer_debits, day: 2025-01-09, collected: false}
    - {date: 2025-01-09, type: invoice, yen: 10000}
    - {date: 2025-02-05, type: request_debits, day: 2025-02-10}
    - {date: 2025-02-05, type: agree_instalments, parts: [{due: 2025-02-12, yen: 12000}, {due: 2025-04-14, yen: 6000}]}
    - {date: 2025-02-05, type: request_debits, day: 2025-02-12}
  holder-changed-after-request:
    - *debited
    - {date: 2025-02-10, type: invoice, yen: 8000}
    - {date: 2025-03-06, type: request_debits, day: 2025-03-12}
    - {date: 2025-03-06, type: change_holder, customer: {name: 乙川 花子, address: 架空県見本市1番}}

  # Ordinary stories.
  bills-eneos: [{<<: *eneos, date: 2024-07-10}, *five_readings]
  bills-energy-power: [{<<: *energy_power, date: 2024-07-10}, *five_readings]
  bills-ecolog: [{<<: *ecolog, date: 2024-07-10}, *five_readings]
  bills-eo:
    - {<<: *eo, date: 2024-08-01}
    - {date: 2024-09-05, type: usage, from: 2024-08-01, to: 2024-08-31, kwh: 410}
    - {date: 2024-10-05, type: usage, from: 2024-09-01, to: 2024-09-30, kwh: 330}
    - {date: 2024-10-25, type: pay_up}
    - {date: 2024-11-05, type: usage, from: 2024-10-01, to: 2024-10-31, kwh: 240}
    - {date: 2024-11-25, type: pay_up}
    - {date: 2024-12-05, type: usage, from: 2024-11-01, to: 2024-11-30, kwh: 250}
    - {date: 2024-12-25, type: pay_up}
    - {date: 2025-01-24, type: pay_up}
  instalments-part-paid:
    - *eneos
    - {date: 2024-12-10, type: invoice, yen: 30000}
    - date: 2025-01-08
      type: agree_instalments
      parts: [{due: 2025-01-31, yen: 10000}, {due: 2025-03-31, yen: 10000}, {due: 2025-04-30, yen: 10000}]
    - {date: 2025-01-31, type: payment, yen: 14000}
  extended:
    - *eneos
    - {date: 2025-01-10, type: invoice, yen: 9000}
    - {date: 2025-02-05, type: extend_due, due: 2025-03-31}
  write-off-recovered:
    - *eneos
    - *billed_in_september
    - {date: 2024-12-20, type: write_off}
    - {date: 2025-02-03, type: payment, yen: 7000, method: transfer}
  bill-partly-waived:
    - {<<: *eneos, date: 2024-11-10}
    - {<<: *november, date: 2024-12-10, kwh: 120}
    - {date: 2024-12-16, type: waive, kind: electricity, yen: 1100}
    - {date: 2025-01-09, type: payment, yen: 3069}
  debit-collected:
    - *debited
    - {date: 2024-10-12, type: invoice, yen: 7000}
    - {date: 2024-11-06, type: request_debits, day: 2024-11-11}
    - {date: 2024-11-13, type: answer_debits, day: 2024-11-11, collected: true}
  debit-unanswered:  # in the request for 12 March
    - {<<: *debited, customer: *hanako}
    - {date: 2025-02-10, type: invoice, yen: 6500}
  receipt-assigned:
    - *eneos
    - {date: 2025-01-10, type: invoice, yen: 4400}
    - {date: 2025-02-03, type: stray_receipt, yen: 4400, assign: true}
    - {date: 2025-03-04, type: stray_receipt, yen: 3210}  # which waits in suspense
  moved-out:
    - *eneos
    - date: 2025-01-20
      type: move_house
      end: 2025-01-31
      to: {contract: moved-in, supply_point: "0300000000000000000002", reading_day: 5, start: 2025-02-01}
  invoice-printed:
    - *eneos
    - {date: 2025-03-08, type: invoice, yen: 5500}
  warning-printed:
    - *eneos
    - {date: 2025-01-10, type: invoice, yen: 12000}
    - {date: 2025-03-08, type: terminate, reason: non_payment}
  invoice-pending-by-email:
    - {<<: *eneos, contact: email}
    - {date: 2025-03-10, type: invoice, yen: 6600}
  warning-pending-by-email:
    - {<<: *eneos, contact: email}
    - {date: 2025-01-10, type: invoice, yen: 12000}
    - {date: 2025-03-10, type: terminate, reason: non_payment}
  warning-pending-by-post:
    - *eneos
    - {date: 2025-01-10, type: invoice, yen: 12000}
    - {date: 2025-03-10, type: terminate, reason: non_payment}
