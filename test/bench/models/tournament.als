// In a round robin, whoever wins most has beaten everyone directly or through one other player. Counting.
sig Player { beat: set Player }

fact roundRobin {
  no iden & beat
  all disj a, b: Player | a in b.beat iff b not in a.beat
}

run tie { some Player and all a, b: Player | #a.beat = #b.beat } for exactly 5 Player expect 1
check winnerIsKing {
  all p: Player | (all q: Player | #q.beat <= #p.beat) implies Player in p + p.beat + p.beat.beat
} for /*scope*/ 8 but 7 Int expect 0
