{# The page and the pieces that every PDF shares. Each {{ value }} arrives as a Typst value, never as code. #}
#let (ink, muted, rule, wash) = (rgb("#1d2733"), rgb("#5b6775"), rgb("#d5dbe2"), rgb("#f3f5f8"))
#let accent = rgb("#1f4e79")
#let shades = (
  fail: (white, rgb("#b3261e")), pass: (rgb("#1d6b40"), rgb("#e6f3ea")), near: (rgb("#0f4527"), rgb("#b9dfc5")),
  missing: (rgb("#7d5200"), rgb("#fdf1d6")), error: (rgb("#7d5200"), rgb("#fdf1d6")),
  manual: (muted, wash), not_applicable: (muted, none),
)
{% include "pdf/office.typ" %}

#let small(body) = text(size: 8pt, fill: muted, body)
#let target(name) = [#metadata(none)#label(name)]
#let linked(name, body) = if name in (none, "") { body } else { link(label(name), body) }
#let shaded(shade, body) = text(fill: shades.at(shade).first(), weight: if shade == "fail" { "bold" } else { "regular" }, body)
#let badge(shade, body) = box(fill: shades.at(shade).last(), radius: 2pt, inset: (x: 3pt), outset: (y: 2.5pt), shaded(shade, body))

// A long name with no spaces must not run off the page.
#let breakable(body) = {
  show regex("[^\\s]{24,}"): word => word.text.clusters().chunks(12).map(array.join).map(box).join(sym.zws)
  body
}

#let letterhead = {
{% if letterhead.image or letterhead.lines %}
  let lines = {{ letterhead.lines }}
  block(width: 100%, stroke: (bottom: 1pt + accent), inset: (bottom: 4mm), grid(
    columns: 2, column-gutter: 5mm, align: horizon,
{% if letterhead.image %}
    context {
      let logo = image({{ letterhead.image_name }}, height: 18mm)
      let room = if lines == () { 170mm } else { 70mm }
      if measure(logo).width > room { image({{ letterhead.image_name }}, width: room) } else { logo }
    },
{% endif %}
    if lines != () { (text(size: 13pt, weight: "bold", lines.first()), ..lines.slice(1).map(text.with(fill: muted))).join(linebreak()) },
  ))
{% endif %}
}

#let paper(title, subject, foot, body) = {
  set document(title: title + " · " + subject, date: none)
  set text(font: ("Libertinus Serif", "New Computer Modern Math", "DejaVu Sans Mono"), size: 10pt, fill: ink, lang: {{ say.code }})
  set page(paper: "a4", margin: (x: 20mm, y: 22mm),
    header: context if here().page() > 1 { small(grid(columns: (1fr, auto), column-gutter: 1em, title.clusters().chunks(90).first().join(), subject)) },
    footer: context if here().page() > 1 {
      small[#foot #h(1fr) #{{ say("report.page") }} #here().page() #{{ say("report.of") }} #counter(page).final().first()]
    },
  )
  show math.equation: set text(size: 9.5pt, top-edge: "bounds", bottom-edge: "bounds")
  show heading: set block(above: 1.8em, below: .9em)
  show heading.where(level: 1): set text(size: 16pt, fill: accent)
  show heading.where(level: 2): set text(size: 12pt)
  set heading(numbering: "1.1 ")
  show: breakable
  body
}

#let cover(subject, title, editions, body) = page({
  letterhead
  v(1fr)
  text(size: 11pt, fill: accent, tracking: 1.2pt, upper(subject))
  block(above: 5mm, below: 6mm, text(size: if title.len() < 120 { 28pt } else { 16pt }, weight: "bold", title))
  text(size: 12pt, fill: muted, editions.join(" · "))
  v(12mm)
  body
  v(2fr)
  small({{ say("disclaimer") }})
})

#let listing(widths, names, rows) = {
  set text(size: 8.5pt)
  set par(leading: .5em)
  table(
    columns: widths, stroke: (bottom: .4pt + rule, rest: none), inset: (left: 0pt, right: 7pt, y: 3.5pt),
    table.header(..names.map(name => small(strong(name)))), ..rows.flatten().map(table.cell.with(breakable: false)),
  )
}

#let run-in(standard, clauses) = {
  block(sticky: true, below: .7em, text(size: 9pt, strong(standard)))
  set text(size: 8pt)
  par(leading: .65em, clauses.map(((_, clause, title)) => [#text(fill: accent, weight: "bold", clause)~#title]).join([; ]))
}

#let particulars(pairs) = grid(
  columns: (auto, 1fr), column-gutter: 8mm, row-gutter: 2.4mm, ..pairs.map(((name, value)) => (text(fill: muted, name), value)).flatten(),
)

#let signatures = block(breakable: false, grid(
  columns: (1fr,) * 3, column-gutter: 8mm,
  ..{{ [say("report.prepared"), say("report.checked"), say("report.approved")] }}.map(role => {
    strong(role)
    v(18mm)
    for field in {{ [say("report.name"), say("report.licence"), say("report.date")] }} {
      block(width: 100%, stroke: (bottom: .4pt + muted), inset: (bottom: 3pt), above: 5mm, small(field))
    }
  }),
))

#let pictures(drawn) = if drawn != () {
  let each = drawn.map(((svg, pixels, caption)) => {
    let width = calc.min(pixels * .6pt, 168mm)
    box(width: width, baseline: 100%, align(center, stack(spacing: 2mm, image(bytes(svg), format: "svg", width: width, alt: caption), par(leading: .4em, small(caption)))))
  })
  block(below: 5mm, par(leading: 4mm, each.join(h(4mm, weak: true))))
}

#let spaced(body) = par(leading: .55em, hanging-indent: 1.2em, body)
#let test(word, forms, answer) = spaced[#small(word) #h(.2em) #forms.join([ #h(.2em) #small[→] #h(.2em) ]) #h(.5em) #small(strong(answer))]
#let equation(symbol, forms) = spaced(symbol + forms.map(form => [ $=$~#form]).join())
#let forces(rows) = {
  set text(size: 7.5pt)
  table(columns: rows.first().len(), stroke: none, align: right, inset: (x: 3.5pt, y: 2pt),
    table.header(..rows.slice(0, 2).flatten().map(text.with(fill: muted))), ..rows.slice(2).flatten())
}
#let step(name, title, place, source, body) = block(spacing: 0pt, inset: (y: 3pt), stroke: (bottom: .3pt + wash), {
  set par(spacing: .6em)
  grid(columns: (44mm, 1fr, 16mm), column-gutter: 2.5mm,
    par(leading: .35em, small(text(size: 7.5pt)[#target(name)#title #emph(place)])), body,
    align(right, par(leading: .35em, small(text(size: 7.5pt, source)))))
})
#let conclusion(body) = block(width: 100%, above: 5pt, fill: wash, stroke: (left: 1.5pt + accent), inset: 6pt, {
  set par(spacing: .7em)
  body
})
