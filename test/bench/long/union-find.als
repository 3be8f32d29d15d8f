// Path compression keeps every element in its class.
sig Element { parent, compressed: lone Element }
one sig Found in Element {}

fun root[up: Element -> Element, e: Element]: Element { e.*up - up.Element }

fact forest { no ^parent & iden }
fact compression {
  let top = root[parent, Found] | compressed = parent ++ (Found.*parent - top) -> top
}

check sameClasses { all e: Element | root[parent, e] = root[compressed, e] } for 26 expect 0
