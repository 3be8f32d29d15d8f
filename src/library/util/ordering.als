// A total order on a signature, which then has exactly as many atoms as its scope.
module util/ordering[exactly elem]

private one sig Ord {
  First: set elem,
  Next: elem -> elem
} {
  pred/totalOrder[elem, First, Next]
}

// The least element.
fun first: one elem { Ord.First }
// The greatest element.
fun last: one elem { elem - Ord.Next.elem }
// From each element but the last to the one after it.
fun next: elem -> elem { Ord.Next }
// From each element but the first to the one before it.
fun prev: elem -> elem { ~(Ord.Next) }
// The elements after e.
fun nexts[e: elem]: set elem { e.^(Ord.Next) }
// The elements before e.
fun prevs[e: elem]: set elem { ^(Ord.Next).e }

// a comes before b.
pred lt[a, b: elem] { a in this/prevs[b] }
// a comes after b.
pred gt[a, b: elem] { a in this/nexts[b] }
// a is b, or comes before it.
pred lte[a, b: elem] { a = b or this/lt[a, b] }
// a is b, or comes after it.
pred gte[a, b: elem] { a = b or this/gt[a, b] }

// The later of two elements.
fun larger[a, b: elem]: elem { this/lt[a, b] implies b else a }
// The earlier of two elements.
fun smaller[a, b: elem]: elem { this/lt[a, b] implies a else b }
// The latest of a set, or nothing if it is empty.
fun max[elements: set elem]: lone elem { elements - ^(Ord.Next).elements }
// The earliest of a set, or nothing if it is empty.
fun min[elements: set elem]: lone elem { elements - elements.^(Ord.Next) }

// Every element is reached from the first.
assert correct { elem in Ord.First.*(Ord.Next) }
