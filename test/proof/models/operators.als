// One light and no facts. `flashes` has it off, then on for two states, and then off for ever.
one sig Light {}
var sig On in Light {}
pred flashes { no On and some On' and some On'' and after after after always no On }

check nestedPrimes { flashes implies always (no On and some On' implies some On'') } for 1.. steps expect 0
check nestedEventualities { flashes implies always (some On implies always some On) } for 1.. steps expect 1
check settles { flashes implies eventually always no On } for 1.. steps expect 0
check untilNeedsItsGoal { always no On implies not (no On until some On) } for 1.. steps expect 0
check releasesNeedsNone { always no On implies (some On releases no On) } for 1.. steps expect 0
check beforeStartsFalse { not before some Light } for 1.. steps expect 0
check pastOfFuture { flashes implies always once eventually some On } for 1.. steps expect 0
check sinceForgets { flashes implies always (once some On implies (some On since some On)) } for 1.. steps expect 1
run promiseNeverKept { always eventually some On and eventually always no On } for 1.. steps expect 0
run noFirstState { some On and no On } for 1.. steps expect 0
// The set is another one in each state.
run setForEachState {
  flashes and always (some s: set Light | s = On and (some s implies always some s + (On - On)))
} for 1.. steps expect 1
