// Common properties of binary relations.
module util/relation

// The domain: the atoms in the first column.
fun dom[r: univ -> univ]: set r.univ { r.univ }
// The range: the atoms in the second column.
fun ran[r: univ -> univ]: set univ.r { univ.r }

// Each atom of s has at least one image.
pred total[r: univ -> univ, s: set univ] { all x: s | some x.r }
// Each atom of s has at most one image.
pred functional[r: univ -> univ, s: set univ] { all x: s | lone x.r }
// Each atom of s has exactly one image.
pred function[r: univ -> univ, s: set univ] { all x: s | one x.r }
// Each atom of s is the image of at least one atom.
pred surjective[r: univ -> univ, s: set univ] { all y: s | some r.y }
// Each atom of s is the image of at most one atom.
pred injective[r: univ -> univ, s: set univ] { all y: s | lone r.y }
// Each atom of s is the image of exactly one atom.
pred bijective[r: univ -> univ, s: set univ] { all y: s | one r.y }
// Each atom of `from` has one image, and each atom of `to` is the image of one atom.
pred bijection[r: univ -> univ, from, to: set univ] { function[r, from] and bijective[r, to] }

// Each atom of s is related to itself.
pred reflexive[r: univ -> univ, s: set univ] { s <: iden in r }
// No atom is related to itself.
pred irreflexive[r: univ -> univ] { no r & iden }
// Each pair comes with its reverse.
pred symmetric[r: univ -> univ] { ~r in r }
// No two different atoms are related both ways.
pred antisymmetric[r: univ -> univ] { r & ~r in iden }
// What two steps reach, one step reaches.
pred transitive[r: univ -> univ] { r.r in r }
// No atom of s lies on a cycle.
pred acyclic[r: univ -> univ, s: set univ] { all x: s | x not in x.^r }
// Any two different atoms of s are related, one way or the other.
pred complete[r: univ -> univ, s: set univ] { s -> s - iden in r + ~r }

// Reflexive on s, and transitive.
pred preorder[r: univ -> univ, s: set univ] { reflexive[r, s] and transitive[r] }
// A symmetric preorder.
pred equivalence[r: univ -> univ, s: set univ] { preorder[r, s] and symmetric[r] }
// An antisymmetric preorder.
pred partialOrder[r: univ -> univ, s: set univ] { preorder[r, s] and antisymmetric[r] }
// A partial order that relates any two atoms of s.
pred totalOrder[r: univ -> univ, s: set univ] { partialOrder[r, s] and complete[r, s] }
