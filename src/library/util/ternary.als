// Columns of a relation that has three.
module util/ternary

// The first column.
fun dom[r: univ -> univ -> univ]: set r.univ.univ { r.univ.univ }
// The second column.
fun mid[r: univ -> univ -> univ]: set univ.r.univ { univ.r.univ }
// The third column.
fun ran[r: univ -> univ -> univ]: set univ.(univ.r) { univ.(univ.r) }

// The first and second columns.
fun select12[r: univ -> univ -> univ]: r.univ { r.univ }
// The second and third columns.
fun select23[r: univ -> univ -> univ]: univ.r { univ.r }
// The first and third columns.
fun select13[r: univ -> univ -> univ]: r.univ.univ -> univ.(univ.r) {
  { a: r.univ.univ, c: univ.(univ.r) | some a.r.c }
}

// The relation with its first and second columns swapped.
fun flip12[r: univ -> univ -> univ]: univ.r.univ -> r.univ.univ -> univ.(univ.r) {
  { b: univ.r.univ, a: r.univ.univ, c: univ.(univ.r) | a -> b -> c in r }
}
// The relation with its first and third columns swapped.
fun flip13[r: univ -> univ -> univ]: univ.(univ.r) -> univ.r.univ -> r.univ.univ {
  { c: univ.(univ.r), b: univ.r.univ, a: r.univ.univ | a -> b -> c in r }
}
// The relation with its second and third columns swapped.
fun flip23[r: univ -> univ -> univ]: r.univ.univ -> univ.(univ.r) -> univ.r.univ {
  { a: r.univ.univ, c: univ.(univ.r), b: univ.r.univ | a -> b -> c in r }
}
