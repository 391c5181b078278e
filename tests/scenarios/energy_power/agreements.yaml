# What a contract agrees for itself: its term (約款 8(2)) and the day of a change of size (36).

name: a term of 24 months is not free after 12
pack: energy_power
events:
  - {date: 2024-09-01, type: adopt, plan: custom, area: tokyo, amperes: 30, reading_day: 10, supply_start: 2024-04-10, prices: {fixed: 900, per_kwh: 30}, cancellation_fee: 5000, settings: {term_months: 24}}
  - {date: 2025-03-01, type: cancel, end: 2025-04-10}
until: 2025-04-11
expect: {dates: {term_end: 2026-04-10}, charges: {cancellation_fee: 5000}, notice_counts: {renewal: 0}}
---
name: it renews for 24 more
pack: energy_power
events:
  - {date: 2024-09-01, type: adopt, plan: custom, area: tokyo, amperes: 30, reading_day: 10, supply_start: 2024-04-10, prices: {fixed: 900, per_kwh: 30}, settings: {term_months: 24}}
until: 2026-04-11
expect: {dates: {term_end: 2028-04-10}, notices: [{date: 2026-02-24, kind: renewal}]}
---
name: a term of no months is refused
pack: energy_power
events:
  - {date: 2024-09-01, type: adopt, plan: custom, area: tokyo, amperes: 30, reading_day: 10, supply_start: 2024-04-10, prices: {fixed: 900, per_kwh: 30}, settings: {term_months: 0}}
expect: {refused: [{type: adopt, code: not_eligible}]}
---
name: a change of size waits for the agreed day, and so does the next change
pack: energy_power
events:
  - {date: 2024-09-01, type: adopt, plan: custom, area: tokyo, amperes: 30, reading_day: 10, supply_start: 2024-04-10, prices: {fixed: 900, per_kwh: 30}}
  - {date: 2024-09-02, type: change_capacity, amperes: 50, start: 2024-09-25}
  - {date: 2024-09-24, type: change_capacity, amperes: 60}
  - {date: 2024-09-25, type: change_capacity, amperes: 50}
expect: {refused: [{date: 2024-09-24, code: locked, earliest: 2024-09-25}, {date: 2024-09-25, code: not_eligible}]}
---
name: the agreed day cannot be past
pack: energy_power
events:
  - {date: 2024-09-01, type: adopt, plan: custom, area: tokyo, amperes: 30, reading_day: 10, supply_start: 2024-04-10, prices: {fixed: 900, per_kwh: 30}}
  - {date: 2024-09-02, type: change_capacity, amperes: 50, start: 2024-09-01}
expect: {refused: [{code: too_late, earliest: 2024-09-02}]}
