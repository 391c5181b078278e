name: a move-in goes back seven days at most
pack: kakuu
events:
  - {date: 2025-05-20, type: apply, plan: everyday, area: kyushu, amperes: 30, reading_day: 12,
     route: move_in, wanted: 2025-05-12}
expect:
  refused: [{type: apply, code: too_late, earliest: 2025-05-13}]
---
name: supply through the last day of the minimum term owes no fee
pack: kakuu
events:
  - {date: 2025-06-01, type: adopt, plan: everyday, area: kyushu, amperes: 30, reading_day: 12,
     supply_start: 2025-02-01}
  - {date: 2025-07-10, type: cancel, end: 2025-08-01}
until: 2025-09-30
expect:
  charges: {cancellation_fee: 0}
  # No usage came, so it waits 60 days.
  notices: [{date: 2025-09-30, kind: final_statement}]
---
name: the yearly term renews for six months, and leaving inside them costs 1,500 yen
pack: kakuu
events:
  - {date: 2025-06-01, type: adopt, plan: weekend, area: kyushu, amperes: 30, reading_day: 12,
     supply_start: 2025-01-10}
  - {date: 2026-03-01, type: cancel, end: 2026-03-31}
until: 2026-04-01
expect:
  # 45 days before 31 January.
  notices: [{date: 2025-12-17, kind: renewal}]
  dates: {term_end: 2026-07-31}
  charges: {cancellation_fee: 1500}
---
name: arrears of 30 days bring a warning, and supply ends 20 days after it arrives
pack: kakuu
settings: {auto_terminate: true}
events:
  - {date: 2025-06-01, type: adopt, plan: everyday, area: kyushu, amperes: 30, reading_day: 12,
     supply_start: 2025-02-01}
  - {date: 2025-07-01, type: invoice, yen: 5000}
until: 2025-09-14
expect:
  state: terminated
  # Due on 22 July. The letter takes three days.
  notices: [{date: 2025-08-21, kind: termination_warning}]
  dates: {last_supply_day: 2025-09-13}
---
name: an objection 14 days before a revision ends supply with no fee
pack: kakuu
events:
  - {date: 2025-06-01, type: adopt, plan: weekend, area: kyushu, amperes: 30, reading_day: 12,
     supply_start: 2025-01-10}
  - {date: 2025-09-01, type: revise, effective: 2025-10-01}
  - {date: 2025-09-17, type: object_to_revision}
until: 2025-10-01
expect:
  dates: {last_supply_day: 2025-09-30}
  charges: {cancellation_fee: 0}
---
name: a contract cannot be handed over, and only an emergency stops supply unwarned
pack: kakuu
events:
  - {date: 2025-06-01, type: adopt, plan: everyday, area: kyushu, amperes: 30, reading_day: 12,
     supply_start: 2025-02-01}
  - {date: 2025-06-02, type: change_holder, how: transfer}
  - {date: 2025-06-03, type: suspend, cause: damage}
  - {date: 2025-06-04, type: suspend, cause: emergency}
expect:
  state: suspended
  refused: [{type: change_holder, code: not_eligible}, {date: 2025-06-03, code: no_grounds}]
