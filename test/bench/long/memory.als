// Under total store order, a program with a fence after every write behaves as if memory were sequentially consistent.
sig Thread, Location {}
abstract sig Event { thread: Thread, succ: lone Event }
abstract sig Access extends Event { location: Location }
sig Read extends Access { source: lone Write }
sig Write extends Access { later: set Write }
sig Fence extends Event {}

fun po: Event -> Event { ^succ }
fun rf: Write -> Read { ~source }
fun sameLocation: Access -> Access { location.~location }
fun fr: Read -> Write { source.later + ((Read - source.Write) -> Write & sameLocation) }
fun com: Access -> Access { rf + later + fr }
pred acyclic[r: Event -> Event] { no ^r & iden }

fact wellFormed {
  acyclic[succ]
  all e: Event | lone succ.e
  po + ~po = thread.~thread - iden
  source in sameLocation
  later.later in later
  later + ~later = (Write -> Write & sameLocation) - iden
}

pred totalStoreOrder {
  acyclic[(po & sameLocation) + com]
  acyclic[(po - Write -> Read) + (rf - thread.~thread) + later + fr]
}

check fencesRestoreConsistency {
  totalStoreOrder and Write.succ in Fence implies acyclic[po + com]
} for 3 but 8 Event expect 0
