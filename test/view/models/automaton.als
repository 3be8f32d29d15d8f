enum Symbol { a, b, c }
sig State { on: Symbol -> one State }
one sig Start in State {}
sig Accepting in State {}
run { State in Start.^{ s, t: State | t in s.on[Symbol] } and #Accepting = 2 } for exactly 4 State
