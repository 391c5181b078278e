// The start for a layout of your own: A4, folded in three for a 長形3号 window envelope. See docs/notices.md.
// Until this file is edited, a quicker built-in layout sets the same page.
// The letters arrive as JSON, and their text is only ever set as text, never evaluated.

#let batch = json(bytes(sys.inputs.batch))

// The name and address stay inside this area, measured from the sheet's top left corner.
// Envelopes differ: check it against yours with a test print.
#let window = (left: 22mm, top: 16mm, width: 76mm, height: 34mm)

// The law asks for 8 pt or more throughout, and for key matters to be boxed at 12 pt.
#let smallest = 8pt
#let ordinary = 9.5pt
#let boxed = 12pt

#let margin = (x: 18mm, top: 16mm, bottom: 18mm)
#let accent = rgb("#17456e")
#let warning = rgb("#c00000") // the cooling-off notice must be in red
#let tint = rgb("#edf2f7")
#let pale = rgb("#a9bdd1")
#let muted = luma(70)
#let hairline = 0.4pt + luma(175)

#let day(date) = [#(date.year)年#(date.month)月#(date.day)日]

#let address(letter) = context {
  let set-at(size) = block(width: window.width, {
    set text(size: size)
    set par(leading: 0.5em, spacing: 0.5em)
    if letter.postal_code != "" { par[〒#letter.postal_code] }
    par(letter.address)
    v(0.4em)
    par(text(size: 1.2em, weight: "bold", if letter.name == "" [ご契約者さま] else [#letter.name~様]))
  })
  let fits(size) = {
    // A word that cannot be broken would stick out sideways, which the block's own size does not show.
    let words = (letter.address + " " + letter.name).matches(regex("[0-9A-Za-z]{20,}"))
    let narrow = words.all(word => measure(text(size: size * 1.2, word.text)).width <= window.width)
    narrow and measure(set-at(size)).height <= window.height
  }
  let size = (10.5pt, 9.5pt, 8.5pt, smallest).find(fits)
  if size == none { panic("address too long") }
  set-at(size)
}

#let letterhead(letter) = {
  place(top + left, dx: window.left - margin.x, dy: window.top - margin.top, address(letter))
  // Nothing else may show through the window, however the sheet slides in its envelope.
  let kept-clear = block(height: window.top + window.height + 14mm - margin.top)
  block(below: 0mm, grid(columns: (1fr, 74mm), kept-clear, align(right, {
    set par(leading: 0.6em, spacing: 0.6em)
    set text(size: 8.5pt)
    par[発行日　#day(letter.date)]
    par[ご契約番号　#letter.contract_id]
    v(3mm)
    par(text(size: 12pt, weight: "bold", fill: accent, letter.issuer.name))
    // The issuer's details may have changed since a filed letter went. Its own text has those of its day.
    if not letter.is_filed {
      par(letter.issuer.address)
      par[電話 #letter.issuer.phone（#letter.issuer.hours）]
      par[登録番号 #letter.issuer.invoice_registration]
    }
    v(3mm)
  })))
  block(width: 100%, fill: accent, inset: (y: 3mm, x: 4mm), above: 0mm, below: 5mm,
    align(center, text(size: 14pt, weight: "bold", fill: white, tracking: 0.06em, letter.subject)))
}

#let bullets(items) = list(marker: [・], body-indent: 0.1em, spacing: 0.75em, ..items)

#let fields(items, in-box, label-width: 39mm) = table(
  columns: (if in-box { 44mm } else { label-width }, 1fr),
  inset: (x: if in-box { 0mm } else { 2mm }, y: if in-box { 1.7mm } else { 1.35mm }),
  stroke: if in-box { none } else { (x: none, y: hairline) },
  fill: (x, _) => if x == 0 and not in-box { tint },
  ..items.map(item => (
    item.label,
    {
      set par(spacing: 0.75em)
      if item.value != "" { par(text(weight: if in-box { "bold" } else { "regular" }, item.value)) }
      if item.bullets.len() > 0 { bullets(item.bullets) }
    },
  )).flatten(),
)

#let rows(items, in-box) = table(
  columns: (if in-box { auto } else { 69mm }, 1fr, auto),
  align: (left + horizon, left + horizon, right + horizon),
  inset: (x: 2mm, y: 1.25mm),
  stroke: if in-box { none } else { (x: none, y: hairline) },
  fill: (_, y) => if items.at(y).style == "total" and not in-box { tint },
  ..items.map(row => {
    let part = row.style == "part"
    let weight = if row.style == "total" { "bold" } else { "regular" }
    let size = if part { 8.5pt } else { 1em }
    let figure = if in-box and row.style == "total" { 18pt } else { size }
    (
      pad(left: if part { 3mm } else { 0mm }, text(size: size, weight: weight, row.label)),
      if in-box { row.note } else { par(leading: 0.45em, text(size: smallest, fill: muted, row.note)) },
      text(size: figure, weight: weight, fill: if part { muted } else { black }, row.amount),
    ).map(cell => table.cell(breakable: false, cell))
  }).flatten(),
)

// A bar's label is its month, with the year at the first and at each January.
#let chart(each, bar-width: 13mm, height: 16mm) = block(breakable: false, {
  set text(size: smallest, fill: muted)
  let bars = each.items
  // Where long figures would run together, only the last is given.
  let crowded = bars.any(bar => bar.figure.len() * 1.6mm > bar-width)
  let figure(index) = if not crowded or index == bars.len() - 1 { bars.at(index).figure }
  block(below: 2.5mm, each.title)
  grid(
    columns: (bar-width,) * bars.len(), align: center + bottom, row-gutter: 1.2mm,
    stroke: (_, y) => if y == 0 { (bottom: hairline) },
    ..bars.enumerate().map(((index, bar)) => stack(spacing: 1mm, box(width: 12mm, figure(index)), rect(
      width: bar-width * 0.65, height: height * bar.percent / 100,
      fill: if index == bars.len() - 1 { accent } else { pale },
    ))),
    ..bars.map(bar => bar.label.split("年").last().trim("月")),
    ..bars.map(bar => if "年" in bar.label { box(width: 12mm, bar.label.split("年").first()) }),
  )
})

#let show-blocks(blocks, in-box: false) = for (index, each) in blocks.enumerate() {
  let type-at(offset) = (..blocks, (type: none)).at(index + offset).type
  if each.type == "fields" and type-at(1) == "chart" { // side by side, so that a bill stays on one page
    grid(columns: (1fr, 70mm), column-gutter: 3mm, align: (left, left + horizon),
      fields(each.items, in-box, label-width: 32mm), chart(blocks.at(index + 1), bar-width: 5.35mm))
  } else if each.type == "heading" {
    block(sticky: true, above: 4.5mm, below: 2.2mm, inset: (left: 2.5mm, y: 0.6mm), stroke: (left: 3pt + accent),
      text(size: calc.max(10.5pt, if in-box { boxed } else { 0pt }), weight: "bold", fill: accent, each.text))
  } else if each.type == "paragraph" {
    par(each.items.join(linebreak()))
  } else if each.type == "bullets" {
    bullets(each.items)
  } else if each.type == "notes" {
    set text(size: if in-box { boxed } else { smallest }, fill: muted)
    list(marker: [※], body-indent: 0.3em, ..each.items)
  } else if each.type == "fields" {
    fields(each.items, in-box)
  } else if each.type == "rows" {
    rows(each.items, in-box)
  } else if each.type == "chart" {
    if type-at(-1) != "fields" { chart(each) }
  } else if each.type == "box" {
    let colour = if each.red { warning } else { accent }
    // A box stays in one piece, unless it could be too tall for a page. Measuring it would be slow.
    let long = json.encode(each.blocks, pretty: false).clusters().len() > 600
    block(width: 100%, stroke: 1.2pt + colour, inset: 3.5mm, breakable: long, {
      set text(size: boxed, fill: if each.red { warning } else { black })
      block(sticky: true, below: 3mm, text(weight: "bold", fill: colour, each.title))
      show-blocks(each.blocks, in-box: true)
    })
  }
}

#set document(date: datetime(..batch.letters.first().date))
#set text(font: "Noto Sans CJK JP", lang: "ja", size: ordinary, cjk-latin-spacing: none)
#set par(leading: 0.7em, spacing: 1.1em)
#set page(paper: "a4", margin: margin)

#for (index, letter) in batch.letters.enumerate() {
  let (first, last) = ("first", "last").map(end => label(end + str(index)))
  if batch.duplex { pagebreak(weak: true, to: "odd") }
  page(
    footer: context {
      let before = locate(first).page() - 1
      set text(size: smallest, fill: muted)
      [#letter.issuer.name　ご契約番号 #letter.contract_id]
      h(1fr)
      [#(here().page() - before) / #(locate(last).page() - before)]
    },
    // Where to fold.
    background: for third in (1, 2) {
      place(top + left, dx: 5mm, dy: 99mm * third, line(length: 3mm, stroke: hairline))
    },
    {
      [#metadata(none)#first]
      letterhead(letter)
      show-blocks(letter.blocks)
      [#metadata(none)#last]
    },
  )
}
