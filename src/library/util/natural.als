// The natural numbers as ordered atoms, as many as the scope of Natural. A result out of that range is empty.
module util/natural

private open util/ordering[Natural] as ord

// The numbers 0, 1, 2 and so on.
sig Natural {}
// The number 0.
one sig Zero in Natural {}
// The number 1, if the scope has room for it.
lone sig One in Natural {}

fact {
  Zero = ord/first
  One = Zero.(ord/next)
}

// n + 1.
fun inc[n: Natural]: lone Natural { n.(ord/next) }
// n − 1.
fun dec[n: Natural]: lone Natural { n.(ord/prev) }
// a + b. It is worked out in integers, so the bit width must be large enough.
fun add[a, b: Natural]: lone Natural { { n: Natural | #ord/prevs[n] = #ord/prevs[a] fun/add #ord/prevs[b] } }
// a − b, or nothing if b is the greater.
fun sub[a, b: Natural]: lone Natural { { n: Natural | #ord/prevs[a] = #ord/prevs[b] fun/add #ord/prevs[n] } }
// a × b. It is worked out in integers, so the bit width must be large enough.
fun mul[a, b: Natural]: lone Natural { { n: Natural | #ord/prevs[n] = #(ord/prevs[a] -> ord/prevs[b]) } }
// a ÷ b, or nothing if there is a remainder.
fun div[a, b: Natural]: lone Natural { { n: Natural | #ord/prevs[a] = #(ord/prevs[b] -> ord/prevs[n]) } }

// a is less than b.
pred lt[a, b: Natural] { ord/lt[a, b] }
// a is greater than b.
pred gt[a, b: Natural] { ord/gt[a, b] }
// a is at most b.
pred lte[a, b: Natural] { ord/lte[a, b] }
// a is at least b.
pred gte[a, b: Natural] { ord/gte[a, b] }

// The greatest of a set, or nothing if it is empty.
fun max[numbers: set Natural]: lone Natural { ord/max[numbers] }
// The least of a set, or nothing if it is empty.
fun min[numbers: set Natural]: lone Natural { ord/min[numbers] }
