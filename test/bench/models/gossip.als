// A rumour spreads along the links of any connected network, given fairness. A liveness property over traces.
sig Peer { link: set Peer }
var sig Informed in Peer {}
one sig Source in Peer {}

pred canTell[a, b: Peer] { a in Informed and b in a.link - Informed }
pred tell[a, b: Peer] { canTell[a, b] and Informed' = Informed + b }

fact behaviour {
  Peer in Source.*link
  Informed = Source
  always (Informed' = Informed or some a, b: Peer | tell[a, b])
}
pred fair { all a, b: Peer | eventually always canTell[a, b] implies always eventually tell[a, b] }

check unfair { eventually Informed = Peer } for 4 expect 1
check onlyByLinks { always all p: Informed - Source | once some link.p & (Informed - p) } for 5 expect 0
check everyoneHears { fair implies eventually Informed = Peer } for /*scope*/ 5 but 12 steps expect 0
