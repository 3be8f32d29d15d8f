// Potters queue for a kiln. Nothing here terminates, so each check rests on fairness.
sig Potter { var behind: set Potter }
var sig Waiting, Firing in Potter {}

pred ask[p: Potter] { p not in Waiting + Firing and Waiting' = Waiting + p and Firing' = Firing }
pred mayLoad[p: Potter] { p in Waiting and no Firing and no p.behind }
pred load[p: Potter] { mayLoad[p] and Waiting' = Waiting - p and Firing' = Firing + p }
pred unload[p: Potter] { p in Firing and Firing' = Firing - p and Waiting' = Waiting }
pred idle { Waiting' = Waiting and Firing' = Firing }

fact {
  no Waiting + Firing and no behind
  always (idle or some p: Potter | ask[p] or load[p] or unload[p])
  always behind' = (behind + (Waiting' - Waiting) -> Waiting) :> Waiting'
}

pred loading { all p: Potter | (eventually always mayLoad[p]) implies always eventually load[p] }
pred unloading { all p: Potter | (eventually always p in Firing) implies always eventually unload[p] }
pred served { all p: Potter | always (p in Waiting implies eventually p in Firing) }

check queueIsAcyclic { always no iden & ^behind } for 3 but 1.. steps expect 0
check fairlyServed { loading and unloading implies served } for 3 but 1.. steps expect 0
check servedWithoutUnloading { loading implies served } for 3 but 1.. steps expect 1
