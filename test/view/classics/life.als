one sig World { var alive: Int -> Int }
fun Side: set Int { 0 + 1 + 2 + 3 }
fun near[i: Int]: set Int { i + i.next + i.prev }
fun crowd[r, c: Int]: Int { #(World.alive & near[r] -> near[c] - r -> c) }
fact { always World.alive' = { r, c: Side | crowd[r, c] = 3 or (crowd[r, c] = 2 and r -> c in World.alive) } }
run blinker { World.alive = 1 -> 0 + 1 -> 1 + 1 -> 2 } for 4 Int, 3 steps
