// Operations on `seq` relations, which map the indexes 0, 1, 2 and so on to elements.
// A model that uses `seq` opens this module as `seq`. What would pass the `seq` scope is cut off.
module util/sequniv

open util/integer as ui

// s maps 0, 1, 2 and so on, with no gap, to one element each.
pred isSeq[s: Int -> univ] {
  s in seq/Int -> lone univ
  s.univ in 0 + s.univ.fun/next
}
// s has no elements.
pred isEmpty[s: Int -> univ] { no s }
// Some element occurs twice.
pred hasDups[s: Int -> univ] { #elems[s] < #inds[s] }

// The set of elements.
fun elems[s: Int -> univ]: set Int.s { seq/Int.s }
// The element at index 0.
fun first[s: Int -> univ]: lone Int.s { 0.s }
// The element at the last index.
fun last[s: Int -> univ]: lone Int.s { lastIdx[s].s }

// The indexes in use.
fun inds[s: Int -> univ]: set Int { s.univ }
// The greatest index in use.
fun lastIdx[s: Int -> univ]: lone Int { ui/max[s.univ] }
// The first free index, or nothing if s is full.
fun afterLastIdx[s: Int -> univ]: lone Int { ui/min[seq/Int - s.univ] }
// The indexes that hold e.
fun indsOf[s: Int -> univ, e: univ]: set Int { s.e }
// The first index that holds e.
fun idxOf[s: Int -> univ, e: univ]: lone Int { ui/min[s.e] }
// The last index that holds e.
fun lastIdxOf[s: Int -> univ, e: univ]: lone Int { ui/max[s.e] }

// s without its first element.
fun rest[s: Int -> univ]: s { seq/Int <: fun/next.s }
// s without its last element.
fun butlast[s: Int -> univ]: s { (seq/Int - lastIdx[s]) <: s }
// s with e at its end, or s itself if it is full.
fun add[s: Int -> univ, e: univ]: s + seq/Int -> e { s ++ afterLastIdx[s] -> e }
// s with e at index i, in place of what was there.
fun setAt[s: Int -> univ, i: Int, e: univ]: s + seq/Int -> e { s ++ i -> e }
// s with e at index i, and what was there and after it moved up.
fun insert[s: Int -> univ, i: Int, e: univ]: s + seq/Int -> e {
  seq/Int <: (ui/prevs[i] <: s + i -> e + ~fun/next.((i + ui/nexts[i]) <: s))
}
// s without the element at index i, and what was after it moved down.
fun delete[s: Int -> univ, i: Int]: s { ui/prevs[i] <: s + fun/next.(ui/nexts[i] <: s) }
// s followed by t.
fun append[s, t: Int -> univ]: s + t {
  no s implies t else s + { to, from: seq/Int | to = plus[from, plus[lastIdx[s], 1]] }.t
}
// The part of s from index `from` up to and including index `to`.
fun subseq[s: Int -> univ, from, to: Int]: s {
  { new, old: seq/Int | new = minus[old, from] }.((seq/Int - ui/nexts[to]) <: s)
}
