open util/ordering[Time]
sig Time {}
sig Lock { holder: Thread lone -> Time }
sig Thread { waits: Lock lone -> Time }
pred step[t, u: Time] {
  some x: Thread, l: Lock {
    no x.waits.t and l.holder.t != x
    no l.holder.t => holder.u = holder.t + l->x and waits.u = waits.t
    else waits.u = waits.t + x->l and holder.u = holder.t
  }
}
fact { no holder.first and no waits.first and all t: Time - last | step[t, t.next] }
check noDeadlock { all t: Time | some x: Thread | no x.waits.t } for exactly 2 Lock, exactly 2 Thread, 5 Time
