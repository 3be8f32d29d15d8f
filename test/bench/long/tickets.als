// Mutual exclusion by numbered tickets, with the states as an ordered signature.
open util/ordering[State]

sig Process {}
sig State { ticket: Process -> lone Int, inside: set Process, issued: Int }

pred take[s, t: State, p: Process] {
  no s.ticket[p] and s.issued < 15
  t.issued = plus[s.issued, 1] and t.ticket = s.ticket + p -> t.issued and t.inside = s.inside
}

pred enter[s, t: State, p: Process] {
  some s.ticket[p] and all q: s.ticket.Int - p | s.ticket[p] < s.ticket[q]
  t.inside = s.inside + p and t.ticket = s.ticket and t.issued = s.issued
}

pred leave[s, t: State, p: Process] {
  p in s.inside
  t.inside = s.inside - p and t.ticket = s.ticket - p -> Int and t.issued = s.issued
}

fact traces {
  no first.ticket and no first.inside and first.issued = 0
  all s: State - last | some p: Process | take[s, s.next, p] or enter[s, s.next, p] or leave[s, s.next, p]
}

check exclusion { all s: State | lone s.inside } for 5 Process, 16 State, 5 Int expect 0
