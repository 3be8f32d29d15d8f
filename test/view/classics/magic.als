sig Cell { x, y, number: one Int }
fun Line: set Int { 1 + 2 + 3 }
pred fifteen[cells: set Cell] { (sum c: cells | c.number) = 15 }
fact {
  Cell.(x + y) in Line and all c: Cell | c.number > 0 and c.number < 10
  all disj a, b: Cell | a.number != b.number and (a.x != b.x or a.y != b.y)
  all i: Line | fifteen[x.i] and fifteen[y.i]
  fifteen[{ c: Cell | c.x = c.y }] and fifteen[{ c: Cell | plus[c.x, c.y] = 4 }]
}
run {} for exactly 9 Cell, 6 Int
