sig Fork { var holder: lone Philosopher }
sig Philosopher { left, right: disj one Fork }
fact { all p: Philosopher | p.left != p.right and Philosopher in p.^(right.~left) }
pred take[p: Philosopher, f: Fork] { f in p.(left + right) and no f.holder and holder' = holder + f -> p }
pred release[p: Philosopher] { #holder.p = 2 and holder' = holder - Fork -> p }
fact { no holder and always (holder' = holder or some p: Philosopher | release[p] or some f: Fork | take[p, f]) }
check noDeadlock { always some p: Philosopher | not one holder.p } for exactly 4 Philosopher, exactly 4 Fork
