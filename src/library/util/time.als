// Time as an ordered signature, in the style from before `var`. An action is a predicate on two instants.
module util/time

open util/ordering[Time]

// The instants.
sig Time {}

// The bound of a field that holds an x at each instant. In a field, as in the Alloy Analyzer, `one` is not enforced.
let dynamic[x] = x one -> Time
// The bound of a field that holds a set of x at each instant.
let dynamicSet[x] = x -> Time

// Action a and then action b lead from instant t to instant u.
let then[a, b, t, u] = some middle: Time | a[t, middle] and b[middle, u]

// Repeating the body while the condition holds leads from t to u, in at most 3 rounds.
let while = while3
// The loop ends at once: the condition fails at t, and u is t.
let while0[condition, body, t, u] = not condition[t] and t = u
// Like `while`, in at most 1 round.
let while1[condition, body, t, u] {
  condition[t] implies (some middle: Time | body[t, middle] and while0[condition, body, middle, u]) else t = u
}
// Like `while`, in at most 2 rounds.
let while2[condition, body, t, u] {
  condition[t] implies (some middle: Time | body[t, middle] and while1[condition, body, middle, u]) else t = u
}
// Like `while`, in at most 3 rounds.
let while3[condition, body, t, u] {
  condition[t] implies (some middle: Time | body[t, middle] and while2[condition, body, middle, u]) else t = u
}
// Like `while`, in at most 4 rounds.
let while4[condition, body, t, u] {
  condition[t] implies (some middle: Time | body[t, middle] and while3[condition, body, middle, u]) else t = u
}
// Like `while`, in at most 5 rounds.
let while5[condition, body, t, u] {
  condition[t] implies (some middle: Time | body[t, middle] and while4[condition, body, middle, u]) else t = u
}
// Like `while`, in at most 6 rounds.
let while6[condition, body, t, u] {
  condition[t] implies (some middle: Time | body[t, middle] and while5[condition, body, middle, u]) else t = u
}
// Like `while`, in at most 7 rounds.
let while7[condition, body, t, u] {
  condition[t] implies (some middle: Time | body[t, middle] and while6[condition, body, middle, u]) else t = u
}
// Like `while`, in at most 8 rounds.
let while8[condition, body, t, u] {
  condition[t] implies (some middle: Time | body[t, middle] and while7[condition, body, middle, u]) else t = u
}
// Like `while`, in at most 9 rounds.
let while9[condition, body, t, u] {
  condition[t] implies (some middle: Time | body[t, middle] and while8[condition, body, middle, u]) else t = u
}
