open util/boolean
var sig Job { var done: Bool, var needs: set Job }
one sig Clock { var ticks: Int }
run {
  one Job and no needs and Clock.ticks = 0 and Job.done = False
  after (#Job = 3 and #needs = 2 and no iden & needs and Clock.ticks = 1 and True in Job.done)
  after after (#Job = 2 and one needs and Clock.ticks = 2)
  always eventually #Job = 3
}
