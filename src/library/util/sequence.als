// Sequences as atoms of Seq. An update is a predicate, which fails if its result is too long or is not among the atoms.
module util/sequence[elem]

open util/ordering[SeqIdx] as ord

// The indexes. Their scope is the greatest length of a sequence.
sig SeqIdx {}

// The sequences. No two have the same elements in the same order.
sig Seq {
  // The element at each index in use.
  seqElems: SeqIdx -> lone elem
} {
  (ord/next).(seqElems.elem) in seqElems.elem
}

fact { no disj s, t: Seq | s.seqElems = t.seqElems }

// No sequence has an element twice.
pred noDuplicates { no s: Seq | hasDups[s] }
// Every sequence that fits the indexes is an atom of Seq.
pred allExist {
  some s: Seq | isEmpty[s]
  all s: Seq, e: elem | some afterLastIdx[s] implies some t: Seq | this/add[s, e, t]
}
// The atoms of Seq are just the sequences that fit the indexes and have no element twice.
pred allExistNoDuplicates {
  noDuplicates
  some s: Seq | isEmpty[s]
  all s: Seq, e: elem - elems[s] | some afterLastIdx[s] implies some t: Seq | this/add[s, e, t]
}

// The least index of all.
fun firstIdx: SeqIdx { ord/first }
// The greatest index of all.
fun finalIdx: SeqIdx { ord/last }

// s has no elements.
pred isEmpty[s: Seq] { no s.seqElems }
// Some element occurs twice.
pred hasDups[s: Seq] { #elems[s] < #inds[s] }
// s begins with the elements of the prefix.
pred startsWith[s, prefix: Seq] { all i: inds[prefix] | at[s, i] = at[prefix, i] }

// The element at index i.
fun at[s: Seq, i: SeqIdx]: lone elem { i.(s.seqElems) }
// The set of elements.
fun elems[s: Seq]: set elem { SeqIdx.(s.seqElems) }
// The element at the first index.
fun first[s: Seq]: lone elem { at[s, firstIdx] }
// The element at the last index in use.
fun last[s: Seq]: lone elem { at[s, lastIdx[s]] }

// The indexes in use.
fun inds[s: Seq]: set SeqIdx { s.seqElems.elem }
// The greatest index in use.
fun lastIdx[s: Seq]: lone SeqIdx { ord/max[inds[s]] }
// The first free index, or nothing if s is full.
fun afterLastIdx[s: Seq]: lone SeqIdx { ord/min[SeqIdx - inds[s]] }
// The indexes that hold e.
fun indsOf[s: Seq, e: elem]: set SeqIdx { s.seqElems.e }
// The first index that holds e.
fun idxOf[s: Seq, e: elem]: lone SeqIdx { ord/min[indsOf[s, e]] }
// The last index that holds e.
fun lastIdxOf[s: Seq, e: elem]: lone SeqIdx { ord/max[indsOf[s, e]] }

// The result is s without its first element, which s must have.
pred rest[s, result: Seq] {
  not isEmpty[s]
  result.seqElems = (ord/next).(s.seqElems)
}
// The result is s with e at its end.
pred add[s: Seq, e: elem, result: Seq] {
  startsWith[result, s]
  at[result, afterLastIdx[s]] = e
  #inds[result] = #inds[s] fun/add 1
}
// The result is s with e at index i, in place of what was there.
pred setAt[s: Seq, i: SeqIdx, e: elem, result: Seq] { result.seqElems = s.seqElems ++ i -> e }
// The result is s with e at index i, and what was there and after it moved up.
pred insert[s: Seq, i: SeqIdx, e: elem, result: Seq] {
  at[result, i] = e
  all j: ord/prevs[i] | at[result, j] = at[s, j]
  all j: ord/nexts[i] | at[result, j] = at[s, j.(ord/prev)]
  #inds[result] = #inds[s] fun/add 1
}
// The target holds the elements of the source from index `start` on.
pred copy[source, target: Seq, start: SeqIdx] {
  all from: inds[source] | some to: SeqIdx {
    ord/gte[to, start]
    #ord/prevs[from] = #(ord/prevs[to] - ord/prevs[start])
    at[target, to] = at[source, from]
  }
}
// The result is s followed by t.
pred append[s, t, result: Seq] {
  startsWith[result, s]
  copy[t, result, afterLastIdx[s]]
  #inds[result] = #inds[s] fun/add #inds[t]
}
// The result is the part of s from index `from` up to and including index `to`.
pred subseq[s, result: Seq, from, to: SeqIdx] {
  ord/lte[from, to]
  copy[result, s, from]
  #inds[result] = #(to + ord/prevs[to] - ord/prevs[from])
}
