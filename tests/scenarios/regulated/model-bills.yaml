# Each total was published: it is what the incumbent's usual model household paid, by press reports.

name: hokkaido's model household in 2026-02
pack: regulated
market: {fuel: {2025-09: {crude: 68811, lng: 82647, coal: 18082}}}
events:
  - {date: 2026-01-10, type: adopt, plan: hokkaido, reading_day: 10, supply_start: 2024-04-10, amperes: 30}
  - {date: 2026-02-10, type: usage, from: 2026-01-10, to: 2026-02-09, kwh: 230}
expect: {bills: [{yen: 8348}]}
---
name: tohoku's model household in 2026-02
pack: regulated
market: {fuel: {2025-09: {crude: 68811, lng: 82647, coal: 18082}}}
events:
  - {date: 2026-01-10, type: adopt, plan: tohoku, reading_day: 10, supply_start: 2024-04-10, amperes: 30}
  - {date: 2026-02-10, type: usage, from: 2026-01-10, to: 2026-02-09, kwh: 260}
expect: {bills: [{yen: 7341}]}
---
name: tokyo's model household in 2026-02
pack: regulated
market: {fuel: {2025-09: {crude: 68811, lng: 82647, coal: 18082}}}
events:
  - {date: 2026-01-10, type: adopt, plan: tokyo, reading_day: 10, supply_start: 2024-04-10, amperes: 30}
  - {date: 2026-02-10, type: usage, from: 2026-01-10, to: 2026-02-09, kwh: 260}
expect: {bills: [{yen: 7464}]}
---
name: chubu's model household in 2026-02
pack: regulated
market: {fuel: {2025-09: {crude: 68811, lng: 82647, coal: 18082}}}
events:
  - {date: 2026-01-10, type: adopt, plan: chubu, reading_day: 10, supply_start: 2024-04-10, amperes: 30, options: [debit], payment_method: debit}
  - {date: 2026-02-10, type: usage, from: 2026-01-10, to: 2026-02-09, kwh: 260}
expect: {bills: [{yen: 7110}]}
---
name: hokuriku's model household in 2026-02
pack: regulated
market: {fuel: {2025-09: {crude: 68811, lng: 82647, coal: 18082}}}
events:
  - {date: 2026-01-10, type: adopt, plan: hokuriku, reading_day: 10, supply_start: 2024-04-10, amperes: 30}
  - {date: 2026-02-10, type: usage, from: 2026-01-10, to: 2026-02-09, kwh: 230}
expect: {bills: [{yen: 6484}]}
---
name: kansai's model household in 2026-02
pack: regulated
market: {fuel: {2025-09: {crude: 68811, lng: 82647, coal: 18082}}}
events:
  - {date: 2026-01-10, type: adopt, plan: kansai, reading_day: 10, supply_start: 2024-04-10, options: [debit], payment_method: debit}
  - {date: 2026-02-10, type: usage, from: 2026-01-10, to: 2026-02-09, kwh: 260}
expect: {bills: [{yen: 6621}]}
---
name: chugoku's model household in 2026-02
pack: regulated
market: {fuel: {2025-09: {crude: 68811, lng: 82647, coal: 18082}}}
events:
  - {date: 2026-01-10, type: adopt, plan: chugoku, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2026-02-10, type: usage, from: 2026-01-10, to: 2026-02-09, kwh: 260}
expect: {bills: [{yen: 6956}]}
---
name: kyushu's model household in 2026-02
pack: regulated
market: {fuel: {2025-09: {crude: 68811, lng: 82647, coal: 18082}}}
events:
  - {date: 2026-01-10, type: adopt, plan: kyushu, reading_day: 10, supply_start: 2024-04-10, amperes: 30, options: [debit], payment_method: debit}
  - {date: 2026-02-10, type: usage, from: 2026-01-10, to: 2026-02-09, kwh: 250}
expect: {bills: [{yen: 6341}]}
---
name: okinawa's model household in 2026-02
pack: regulated
market: {fuel: {2025-09: {crude: 68811, lng: 82647, coal: 18082}}}
events:
  - {date: 2026-01-10, type: adopt, plan: okinawa, reading_day: 10, supply_start: 2024-04-10}
  - {date: 2026-02-10, type: usage, from: 2026-01-10, to: 2026-02-09, kwh: 260}
expect: {bills: [{yen: 7898}]}
---
name: shikoku's model household in 2026-06
pack: regulated
market: {fuel_units: {regulated: {shikoku: {2026-06: {per_kwh: -6.93, block: -76.23}}}}}
events:
  - {date: 2026-05-10, type: adopt, plan: shikoku, reading_day: 10, supply_start: 2024-04-10, options: [debit], payment_method: debit}
  - {date: 2026-06-10, type: usage, from: 2026-05-10, to: 2026-06-09, kwh: 260}
expect: {bills: [{yen: 8454}]}
