# The kinds of contract in a sample book. Each has a bill to issue on 2024-12-10, for its period.
- pack: eo
  period: {from: 2024-10-01, to: 2024-10-31}
  contracts:
    - {area: kansai, plan: standard}
    - {area: kansai, plan: standard, options: [net_set]}
    - {area: kansai, plan: simple}
    - {area: kansai, plan: renewable}
- pack: energy_power
  period: &november {from: 2024-11-10, to: 2024-12-09}
  contracts:
    - {area: tokyo, plan: custom, prices: {fixed: 900, per_kwh: 22.5}}
    - {area: kansai, plan: custom, prices: {fixed: 450, per_kwh: 24, included_kwh: 15}}
    - {area: kyushu, plan: custom, prices: {fixed: 880, per_kwh: 20.8}}
- pack: eneos
  period: *november
  contracts:
    - {area: tokyo, plan: tokyo_v, amperes: 30, options: [two_year]}
    - {area: tokyo, plan: tokyo_v, amperes: 40}
    - {area: hokkaido, plan: hokkaido_v, amperes: 30}
    - {area: chugoku, plan: chugoku_a}
    - {area: chubu, plan: chubu_power, kw: 5}
- pack: ecolog
  period: *november
  contracts:
    - {area: tohoku, plan: standard, amperes: 30}
    - {area: tohoku, plan: double, amperes: 40}
    - {area: tohoku, plan: business, kva: 8, corporate: true}
    - {area: tohoku, plan: power, kw: 4, power_factor: 90}
