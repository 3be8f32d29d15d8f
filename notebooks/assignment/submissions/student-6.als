// Only the answers, as a plain Alloy file.
abstract sig Course { teacher: Lecturer, enrolled: set Student, requires: set Course }
sig Lecture extends Course {}
sig Seminar extends Course {}
fact noCycle { no c: Course | c in c.requires }
fun classmates[s: Student]: set Student { s.~enrolled.enrolled - s }
pred prepared { all s: Seminar | some s.require & Lecture }
