sig Element { leq: set Element }
fact { (Element <: iden) = leq & ~leq and leq.leq in leq }
fact { all a, b: Element | (some j: a.leq & b.leq | a.leq & b.leq in j.leq) and (some m: leq.a & leq.b | leq.a & leq.b in leq.m) }
run { some disj a, b, c: Element | no (a -> b + b -> c + a -> c) & (leq + ~leq) } for exactly 7 Element
