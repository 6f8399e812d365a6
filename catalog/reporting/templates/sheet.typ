// The calculation sheet. All its text arrives as JSON strings, which Typst never reads as markup.
#let sheet = json(bytes(sys.inputs.sheet))
#let head = sheet.title_block
#let (ink, soft, rule) = (rgb("#17212e"), rgb("#556274"), rgb("#c9d0da"))
#let tones = ("": ink, soft: soft, pass: rgb("#176b3c"), doubt: rgb("#7d5200"), fail: rgb("#ad231b"))

// A word too long for its column may break anywhere.
#let words(string) = string.replace(regex("\S{28,}"), long => long.text.clusters().join("\u{200b}"))
#let cut(string, most) = {
  let letters = string.clusters()
  if letters.len() > most { letters.slice(0, most).join() + "…" } else { string }
}

#set document(title: sheet.title + ": " + head.item)
#set text(font: "Libertinus Serif", size: 9.6pt, fill: ink, lang: "en", hyphenate: false, ligatures: false, number-width: "tabular")
#set par(leading: 0.5em, spacing: 0.7em)
#set list(indent: 0.3em, spacing: 0.5em)
#set enum(indent: 0.3em, spacing: 0.55em)
#set page(
  paper: "a4",
  // The foot leaves room to print it on Letter paper.
  margin: (left: 20mm, right: 15mm, top: 15mm, bottom: 20mm),
  header: context if here().page() > 1 {
    set text(size: 8pt, fill: tones.at(if sheet.verdict.tone == "pass" { "soft" } else { sheet.verdict.tone }))
    [#sheet.title #h(1fr) #sheet.verdict.headline]
  },
  footer: context {
    set text(size: 8pt, fill: soft)
    let revision = if head.revision != "" { "revision " + head.revision } else { "" }
    let names = (cut(head.project, 40), cut(head.item, 50), revision, head.record.split(",").first())
    [#names.filter(name => name != "").join(" · ") #h(1fr) Page #counter(page).display() of #counter(page).final().first()]
  },
)
#show heading.where(level: 1): it => block(above: 1.3em, below: 0.6em, sticky: true, text(size: 11.5pt, it.body))
#show heading.where(level: 2): it => block(
  above: 1.4em, below: 0.6em, sticky: true, width: 100%, fill: rgb("#eef2f6"), inset: 4pt, text(size: 10.2pt, it.body),
)
#show heading.where(level: 3): it => block(above: 1em, below: 0.5em, sticky: true, text(size: 9.4pt, fill: soft, it.body))

// The track ends at 100 %; an overload runs past its mark.
#let bar(used, colour) = box(width: 12mm, height: 4pt, baseline: -1pt, {
  place(rect(width: 10mm, height: 4pt, fill: rule))
  place(rect(width: calc.max(calc.min(used, 1.2), 0) * 10mm, height: 4pt, fill: colour))
})

#let set-cell(cell) = {
  set text(fill: tones.at(cell.tone), weight: if cell.tone == "fail" { "bold" } else { "regular" })
  if cell.used != none { bar(cell.used, tones.at(cell.tone)) + h(2pt) }
  words(cell.text)
}

#let ruled(..rest) = table(stroke: (bottom: 0.4pt + rule, rest: none), inset: (left: 0pt, right: 7pt, y: 3pt), ..rest)

#let set-facts(pairs) = {
  let fact((name, value)) = grid(columns: (auto, 1fr), column-gutter: 8pt, text(fill: soft, name), align(right, words(value)))
  let is-long((name, value)) = name.clusters().len() + value.clusters().len() > 58
  let (short, long) = (pairs.filter(pair => not is-long(pair)), pairs.filter(is-long))
  let across = if short.all(((name, value)) => name.clusters().len() + value.clusters().len() <= 38) { 3 } else { 2 }
  set text(size: 9.1pt)
  block(breakable: pairs.len() > 24 or long.len() > 2, ruled(
    columns: (1fr,) * across, column-gutter: 14pt, inset: (x: 0pt, y: 2.6pt),
    ..short.map(fact),
    ..(table.cell(stroke: none)[],) * calc.rem(across - calc.rem(short.len(), across), across),
    ..long.map(pair => table.cell(colspan: across, fact(pair))),
  ))
}

#let set-picture(picture) = {
  let opening = picture.svg.position(">") + 1
  let svg = (
    picture.svg.slice(0, opening).replace("<svg", "<svg xmlns=\"http://www.w3.org/2000/svg\" font-family=\"Libertinus Serif\"")
      + "<style>" + sys.inputs.drawing_style + "</style>" + picture.svg.slice(opening)
  )
  let width = if picture.svg.contains("data-kind=\"train\"") { 72% } else { 92% }
  block(breakable: false, text(fill: soft, picture.caption) + v(0pt) + image(bytes(svg), format: "svg", width: width, alt: picture.caption))
}

#let set-block(one) = {
  if one.kind == "heading" {
    heading(level: one.level, outlined: one.level < 3, words(one.text))
  } else if one.kind == "text" {
    block(sticky: one.tone != "", set-cell((text: one.text, tone: one.tone, used: none)))
  } else if one.kind == "lines" {
    (if one.is_numbered { enum } else { list })(..one.lines.map(words))
  } else if one.kind == "facts" {
    set-facts(one.pairs)
  } else if one.kind == "table" {
    set text(size: 9.1pt)
    block(breakable: one.rows.len() > 8 or one.rows.flatten().any(cell => cell.text.len() > 600), ruled(
      columns: one.widths.map(width => if width == 0 { auto } else { width * 1fr }),
      table.header(..one.titles.map(title => text(size: 8.2pt, fill: soft, weight: "bold", title))),
      ..one.rows.flatten().map(cell => table.cell(breakable: cell.text.len() > 1500, set-cell(cell))),
    ))
  } else if one.kind == "picture" {
    set-picture(one)
  }
}

#let set-sections(sections) = for section in sections {
  heading(level: 1, section.title)
  for one in section.blocks { set-block(one) }
}

#let field(name, value, span: 1, weight: "regular", size: 9.6pt) = table.cell(colspan: span, {
  text(size: 7.2pt, fill: soft, name) + linebreak() + text(weight: weight, size: size, words(value) + " ")
})

#text(size: 16pt, weight: "bold", sheet.title)
#v(-2pt)
#table(
  columns: (1fr,) * 8, stroke: 0.5pt + ink, inset: 4pt,
  field("Project", head.project, span: 3, weight: "bold"), field("Item", head.item, span: 3, weight: "bold"),
  field("Revision", head.revision, weight: "bold"), field("Date", head.date),
  field("By", head.by_whom, span: 2), field("Signature, date", "", span: 2, size: 15pt),
  field("Checked by", head.checked_by, span: 2), field("Signature, date", "", span: 2, size: 15pt),
  field("Record", head.record, span: 2, size: 8.4pt), field("Program", head.program, span: 2, size: 8.4pt),
  field("Catalog editions", head.editions, span: 4, size: 8.4pt),
)

#let colour = tones.at(sheet.verdict.tone)
#block(width: 100%, above: 1em, inset: 7pt, fill: colour.lighten(92%), stroke: (left: 3pt + colour), {
  text(size: 11.5pt, weight: "bold", fill: colour, sheet.verdict.headline)
  if sheet.verdict.reasons.len() > 0 { list(..sheet.verdict.reasons.map(words)) }
  set text(size: 9pt)
  if sheet.verdict.cautions.len() > 0 { list(..sheet.verdict.cautions.map(words)) }
  if sheet.verdict.today != "" { par(sheet.verdict.today) }
})

#set-sections(sheet.front)
#pagebreak(weak: true)
#set-sections(sheet.back)
