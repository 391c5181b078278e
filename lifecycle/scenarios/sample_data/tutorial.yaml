# The tutorial's one contract and its figures, all invented.
contract:
  pack: eneos
  area: tokyo
  plan: tokyo_v
  amperes: 30
  contact: email
  payment_method: transfer
  name: 見本 花子
  kana: ミホン ハナコ
  postal_code: 000-0000
  address: 架空県見本市例町一丁目
  email: hanako@example.com
kwh: 260
fuel: "{crude: 82000, lng: 94000, coal: 23000}"
surcharge: "3.98"
