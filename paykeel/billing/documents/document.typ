// Lays out an invoice or credit note. `content.py` writes the data. Its strings are only ever shown as
// text, and never evaluated, so nothing that a merchant or a buyer types can become markup.
#let data = json(bytes(sys.inputs.invoice))
#let words = data.words
#let name = (data.title, data.number).filter(part => part != none).join(" ")
#let quiet = text.with(size: 8.5pt, fill: luma(90))
#let rule = 0.5pt + luma(205)

// The date of issue stands in for the present time, so that the same data always gives the same bytes.
#set document(title: name, author: data.seller.first(), date: datetime(..data.issued))
#set text(font: "Libertinus Serif", size: 10pt, lang: data.language, number-width: "tabular", ligatures: false)
#set par(leading: 0.5em)
#set page(
  paper: "a4",
  margin: (x: 18mm, top: 18mm, bottom: 22mm),
  background: if data.watermark != none {
    rotate(-35deg, text(size: 84pt, weight: "bold", fill: luma(228), upper(data.watermark)))
  },
  footer: context quiet[
    #name #h(1fr) #words.page #counter(page).display() #words.of #counter(page).final().first()
  ],
)

// A word that is wider than a column, such as a URL, may break anywhere. Chinese and Japanese already do.
#show regex("[^\s\u{200b}\p{Han}\p{Hiragana}\p{Katakana}]{20,}"): word => context {
  if measure(word).width > 64mm { word.text.clusters().join("\u{200b}") } else { word }
}

#let lines(texts) = texts.map(text).join(linebreak())
#let party(label, details) = lines((quiet(label), strong(details.first()), ..details.slice(1)))
#let cell(texts) = lines((texts.first(), ..texts.slice(1).map(quiet)))

#grid(
  columns: (1fr, auto),
  column-gutter: 8mm,
  {
    text(size: 22pt, weight: "bold", data.title)
    if data.number != none { block(above: 3mm, text(size: 13pt, data.number)) }
  },
  if "logo" in sys.inputs {
    let logo = bytes(json(bytes(sys.inputs.logo)))
    box(width: 60mm, height: 16mm, align(right, context {
      let size = measure(image(logo))
      if size.width / size.height > 60 / 16 { image(logo, width: 100%) } else { image(logo, height: 100%) }
    }))
  },
)

#if data.notices.len() > 0 {
  block(width: 100%, inset: 3mm, stroke: 0.8pt + rgb("#a15c00"), strong(lines(data.notices)))
}

#v(2mm)
#grid(
  columns: 2,
  column-gutter: 5mm,
  row-gutter: 2mm,
  align: bottom,
  ..data.facts.map(((label, value)) => (quiet(label), value)).flatten(),
)
#v(4mm)
#grid(columns: (1fr, 1fr), column-gutter: 10mm, party(words.seller, data.seller), party(words.buyer, data.buyer))
#v(6mm)

#set table.cell(breakable: false)
#table(
  columns: (1fr, ..data.columns.map(_ => auto)),
  align: (column, _) => if column == 0 { left } else { right },
  inset: (column, _) => (left: if column == 0 { 0mm } else { 5mm }, right: 0mm, y: 2.2mm),
  stroke: (_, row) => (bottom: if row == 0 { 0.7pt } else { rule }),
  table.header(..("description", ..data.columns).map(column => quiet(words.at(column)))),
  ..data.lines.map(line => ("description", ..data.columns).map(column => cell(line.at(column)))).flatten(),
)

#align(right, block(width: 58%, breakable: data.totals.len() > 20, table(
  columns: (1fr, auto),
  align: (left, right),
  inset: (column, _) => (left: column * 5mm, right: 0mm, y: 1.6mm),
  stroke: (_, row) => if data.totals.at(row).is_strong { (top: rule) },
  ..data.totals.map(row => (row.label, row.amount).map(if row.is_strong { strong } else { text })).flatten(),
)))

#v(4mm)
#lines(data.notes)

#v(2mm)
#lines(data.footer.map(quiet))
