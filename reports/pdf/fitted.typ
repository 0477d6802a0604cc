{# Keeps a name in its column. It is included where it is used, as an office's own style.typ may not have it. #}
#let fitted(words) = if type(words) != str or not words.contains(regex("[^\\s]{8,}")) { words } else {
  layout(room => words.split(" ").map(word => {
    if measure(word).width > room.width { word.clusters().map(box).join(sym.zws) } else { word }
  }).join(" "))
}
