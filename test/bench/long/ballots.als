// Single-decree consensus, stated over the set of all messages that were ever sent.
sig Acceptor, Value {}
sig Proposal { ballot: Int, value: Value }
sig Accepted { acceptor: Acceptor, proposal: Proposal }
sig Promise { from: Acceptor, ballot: Int, reported: lone Proposal }

pred isMajority[group: set Acceptor] { mul[#group, 2] > #Acceptor }

fun acceptedBefore[m: Promise]: set Proposal {
  { p: acceptor.(m.from).proposal | p.ballot < m.ballot }
}

fact oneProposalForEachBallot { all disj p, q: Proposal | p.ballot != q.ballot }

fact promisesReportTheLatest {
  all m: Promise {
    m.reported in acceptedBefore[m]
    all p: acceptedBefore[m] | some m.reported and p.ballot <= m.reported.ballot
  }
}

fact proposalsFollowPromises {
  all p: Proposal | let answers = { m: Promise | m.ballot = p.ballot } {
    isMajority[answers.from]
    some answers.reported implies
      some latest: answers.reported | latest.value = p.value and all q: answers.reported | q.ballot <= latest.ballot
  }
}

pred chosen[p: Proposal] { isMajority[proposal.p.acceptor] }

check agreement {
  all p, q: Proposal | chosen[p] and chosen[q] implies p.value = q.value
} for 3 Acceptor, 2 Value, 4 Proposal, 8 Accepted, 9 Promise, 4 Int expect 0
