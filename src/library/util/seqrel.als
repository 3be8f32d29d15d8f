// Sequences as relations from the ordered signature SeqIdx, for models that do without integers.
// What would pass the scope of SeqIdx is cut off.
module util/seqrel[elem]

open util/ordering[SeqIdx] as ord

// The indexes. Their scope is the greatest length of a sequence.
sig SeqIdx {}

// The least index of all.
fun firstIdx: SeqIdx { ord/first }
// The greatest index of all.
fun finalIdx: SeqIdx { ord/last }

// s maps the first few indexes, with no gap, to one element each.
pred isSeq[s: SeqIdx -> elem] {
  s in SeqIdx -> lone elem
  s.elem in ord/first + s.elem.(ord/next)
}
// s has no elements.
pred isEmpty[s: SeqIdx -> elem] { no s }
// Some element occurs twice.
pred hasDups[s: SeqIdx -> elem] { #SeqIdx.s < #s.elem }

// The set of elements.
fun elems[s: SeqIdx -> elem]: set elem { SeqIdx.s }
// The element at the first index.
fun first[s: SeqIdx -> elem]: lone elem { firstIdx.s }
// The element at the last index in use.
fun last[s: SeqIdx -> elem]: lone elem { lastIdx[s].s }

// The indexes in use.
fun inds[s: SeqIdx -> elem]: set SeqIdx { s.elem }
// The greatest index in use.
fun lastIdx[s: SeqIdx -> elem]: lone SeqIdx { ord/max[s.elem] }
// The first free index, or nothing if s is full.
fun afterLastIdx[s: SeqIdx -> elem]: lone SeqIdx { ord/min[SeqIdx - s.elem] }
// The indexes that hold e.
fun indsOf[s: SeqIdx -> elem, e: elem]: set SeqIdx { s.e }
// The first index that holds e.
fun idxOf[s: SeqIdx -> elem, e: elem]: lone SeqIdx { ord/min[s.e] }
// The last index that holds e.
fun lastIdxOf[s: SeqIdx -> elem, e: elem]: lone SeqIdx { ord/max[s.e] }

// s without its first element.
fun rest[s: SeqIdx -> elem]: SeqIdx -> elem { (ord/next).s }
// s without its last element.
fun butlast[s: SeqIdx -> elem]: SeqIdx -> elem { (SeqIdx - lastIdx[s]) <: s }
// s with e at its end, or s itself if it is full.
fun add[s: SeqIdx -> elem, e: elem]: SeqIdx -> elem { s ++ afterLastIdx[s] -> e }
// s with e at index i, in place of what was there.
fun setAt[s: SeqIdx -> elem, i: SeqIdx, e: elem]: SeqIdx -> elem { s ++ i -> e }
// s with e at index i, and what was there and after it moved up.
fun insert[s: SeqIdx -> elem, i: SeqIdx, e: elem]: SeqIdx -> elem {
  ord/prevs[i] <: s + i -> e + (ord/prev).((i + ord/nexts[i]) <: s)
}
// s without the element at index i, and what was after it moved down.
fun delete[s: SeqIdx -> elem, i: SeqIdx]: SeqIdx -> elem { ord/prevs[i] <: s + (ord/next).(ord/nexts[i] <: s) }
// s followed by t. As in the Alloy Analyzer, t starts at the second index if s is empty.
fun append[s, t: SeqIdx -> elem]: SeqIdx -> elem {
  s + { to, from: SeqIdx | #ord/prevs[to] = #ord/prevs[from] fun/add #ord/prevs[lastIdx[s]] fun/add 1 }.t
}
// The part of s from index `from` up to and including index `to`.
fun subseq[s: SeqIdx -> elem, from, to: SeqIdx]: SeqIdx -> elem {
  { new, old: SeqIdx | #ord/prevs[new] = #ord/prevs[old] fun/sub #ord/prevs[from] }.((SeqIdx - ord/nexts[to]) <: s)
}
