open util/ordering[Disc]
abstract sig Peg {}
one sig Left, Middle, Right extends Peg {}
sig Disc { var on: one Peg }
pred move[d: Disc, p: Peg] { d.on != p and no d.prevs & on.(d.on + p) and on' = on ++ d -> p }
fact { Disc.on = Left and always (on' = on or some d: Disc, p: Peg | move[d, p]) }
run { eventually Disc.on = Right } for 3 Disc, 8 steps
