// Two-phase commit over a network that keeps every message. A safety property over traces.
sig Node {}
var sig Prepared, Committed, Aborted, Heard in Node {}
var lone sig Commit, Abort in Coordinator {}
one sig Coordinator {}

pred nodesStay { Prepared' = Prepared and Committed' = Committed and Aborted' = Aborted }
pred decisionStays { Commit' = Commit and Abort' = Abort }
pred coordinatorStays { decisionStays and Heard' = Heard }

pred prepare[n: Node] {
  n not in Prepared + Aborted
  Prepared' = Prepared + n and Committed' = Committed and Aborted' = Aborted and coordinatorStays
}
pred abort[n: Node] {
  n not in Prepared or some Abort
  Aborted' = Aborted + n and Prepared' = Prepared and Committed' = Committed and coordinatorStays
}
pred commit[n: Node] {
  some Commit
  Committed' = Committed + n and Prepared' = Prepared and Aborted' = Aborted and coordinatorStays
}
pred hear[n: Node] { n in Prepared and Heard' = Heard + n and decisionStays and nodesStay }
pred decide {
  no Commit + Abort and Heard' = Heard and nodesStay
  (Heard = Node and some Commit' and no Abort') or (some Abort' and no Commit')
}

fact behaviour {
  no Prepared + Committed + Aborted + Heard + Commit + Abort
  always (decide or (nodesStay and coordinatorStays) or some n: Node | prepare[n] or abort[n] or commit[n] or hear[n])
}

run allCommit { eventually Committed = Node } for exactly 2 Node expect 1
check agreement { always (no Committed or no Aborted) } for /*scope*/ 4 but 20 steps expect 0
