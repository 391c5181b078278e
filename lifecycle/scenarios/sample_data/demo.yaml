# The demo's stories. Everyone here is fictitious. Each contract uses about `kwh` a month and pays on the due
# date, but for the invoices that fall due within a pair of days in `unpaid`.
first_day: 2024-08-01
last_day: 2026-07-31
contracts:
  - id: D-1
    pack: eo
    name: 見本 花子
    story: Switches in, changes plan, and has one month's usage corrected.
    kwh: 280
    events:
      - {date: 2024-08-05, type: apply, area: kansai, plan: standard, reading_day: 20, options: [net_set], contact: email}
      - {date: 2024-08-06, type: accept}
      - {date: 2024-08-08, type: matched}
      - {date: 2025-03-24, type: change_plan, plan: renewable}
      - {date: 2025-10-15, type: usage, from: 2025-08-01, to: 2025-08-31, kwh: 301}

  - id: D-2
    pack: eo
    name: 架空 一郎
    story: Signs at the door, and cools off after supply has started.
    kwh: 200
    events:
      - {date: 2024-10-01, type: apply, area: kansai, plan: simple, reading_day: 8, channel: door}
      - {date: 2024-10-02, type: accept}
      - {date: 2024-10-03, type: matched}
      - {date: 2024-10-14, type: cool_off, sent: 2024-10-11}

  - id: D-3
    pack: energy_power
    name: 架空製パン合同会社
    story: Pays once late, renews, and leaves mid-term on short notice.
    kwh: 900
    unpaid: [2025-01-01, 2025-01-31]
    events:
      - date: 2024-08-10
        type: adopt
        area: tokyo
        plan: custom
        prices: {fixed: 2400, per_kwh: 22.5}
        reading_day: 10
        supply_start: 2024-04-10
        corporate: true
        cancellation_fee: 5500
      - {date: 2025-01-28, type: payment, yen: all, method: transfer}
      - {date: 2025-12-25, type: cancel, end: 2026-01-10}

  - id: D-4
    pack: eneos
    name: 見本 太郎
    story: Falls into arrears, is warned, and pays on the last day. Later misses another bill.
    kwh: 340
    unpaid: [2025-03-01, 2025-04-30, 2026-07-01, 2026-07-31]
    events:
      - {date: 2024-08-20, type: apply, area: tokyo, plan: tokyo_v, amperes: 40, reading_day: 5, options: [two_year], contact: email}
      - {date: 2024-08-21, type: accept}
      - {date: 2024-08-23, type: matched}
      - {date: 2025-03-31, type: terminate, reason: non_payment}
      - {date: 2025-04-15, type: payment, yen: all, method: slip}

  - id: D-5
    pack: eneos
    name: 架空 次郎
    story: Moves in, stops paying, and is terminated after 15 days' notice. The debt outlives the contract.
    kwh: 180
    unpaid: [2026-02-01, 2026-07-31]
    events:
      - {date: 2025-04-03, type: apply, area: chugoku, plan: chugoku_a, reading_day: 15, route: move_in, wanted: 2025-04-01}
      - {date: 2025-04-03, type: accept}
      - {date: 2026-02-24, type: terminate, reason: non_payment}
      - {date: 2026-03-09, type: terminate, reason: non_payment}

  - id: D-6
    pack: ecolog
    name: 株式会社見本商店
    story: Takes the long-term discount and an add-on, then switches away early and repays the discount.
    kwh: 750
    events:
      - {date: 2024-09-02, type: apply, area: tohoku, plan: business, kva: 10, reading_day: 18, corporate: true, options: [long_term, support_pack]}
      - {date: 2024-09-03, type: accept}
      - {date: 2024-09-05, type: matched}
      - {date: 2026-02-02, type: switch_out, new_start: 2026-02-18}

  - id: D-7
    pack: ecolog
    name: 架空食堂 見本店
    story: Loses its partner service and so its plan, is suspended for a week, and gives notice.
    kwh: 520
    events:
      - {date: 2024-08-12, type: adopt, area: tohoku, plan: e_lighting, amperes: 60, reading_day: 12, supply_start: 2024-04-12, contact: email}
      - {date: 2025-02-03, type: linked_service_ended, service: epark_gourmet}
      - {date: 2025-09-01, type: warn, cause: hazard}
      - {date: 2025-09-10, type: suspend, cause: hazard}
      - {date: 2025-09-17, type: resume}
      - {date: 2026-07-27, type: cancel, end: 2026-08-20}
