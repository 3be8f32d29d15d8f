// Truth values as atoms, for a field that holds yes or no. A subset signature is often simpler.
module util/boolean

// The two truth values.
abstract sig Bool {}
// A truth value. It is an atom and not a formula: test it with `isTrue` or `isFalse`.
one sig True, False extends Bool {}

// b is True, or empty.
pred isTrue[b: Bool] { b in True }
// b is False, or empty.
pred isFalse[b: Bool] { b in False }

// The other truth value.
fun Not[b: Bool]: Bool { Bool - b }
// True when both are.
fun And[a, b: Bool]: Bool { False in a + b implies False else True }
// True when either is.
fun Or[a, b: Bool]: Bool { True in a + b implies True else False }
// True when they differ.
fun Xor[a, b: Bool]: Bool { a + b = Bool implies True else False }
// False when both are True.
fun Nand[a, b: Bool]: Bool { False in a + b implies True else False }
// True when both are False.
fun Nor[a, b: Bool]: Bool { True in a + b implies False else True }
