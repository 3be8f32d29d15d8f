// Threads that take locks in ascending order never deadlock. Time as an ordered signature.
open util/ordering[Moment] as time
open util/ordering[Lock] as rank

sig Thread, Lock {}
sig Moment { holder: Lock -> lone Thread, waits: Thread -> lone Lock }

pred request[now, later: Moment, t: Thread, l: Lock] {
  no now.waits[t]
  now.holder.t in rank/prevs[l]
  some now.holder[l]
    implies later.waits = now.waits + t -> l and later.holder = now.holder
    else later.holder = now.holder + l -> t and later.waits = now.waits
}
pred release[now, later: Moment, t: Thread, l: Lock] {
  no now.waits[t] and now.holder[l] = t
  some now.waits.l
    implies (some heir: now.waits.l | later.holder = now.holder ++ l -> heir and later.waits = now.waits - heir -> l)
    else later.holder = now.holder - l -> t and later.waits = now.waits
}
fact behaviour {
  no time/first.holder and no time/first.waits
  all now: Moment - time/last | some t: Thread, l: Lock | request[now, now.next, t, l] or release[now, now.next, t, l]
}

run contention { some waits } for 4 expect 1
check noDeadlock { all m: Moment, t: Thread | t not in t.^(m.waits.(m.holder)) } for /*scope*/ 6 expect 0
