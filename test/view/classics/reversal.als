sig Cell { var link: lone Cell }
one sig Program { var done, rest: lone Cell }
pred step {
  some Program.rest and Program.done' = Program.rest and Program.rest' = Program.rest.link
  link' = link - Program.rest -> Cell + Program.rest -> Program.done
}
pred halt { no Program.rest and link' = link and done' = done and rest' = rest }
fact { no Program.done and Cell = Program.rest.*link and no iden & ^link and always (step or halt) }
run {} for exactly 4 Cell
