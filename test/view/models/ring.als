open util/ordering[Peer]
sig Peer { succ: Peer, var inbox: set Peer }
var sig Leader in Peer {}
fact { all p: Peer | Peer in p.^succ }
fact { no Leader and inbox = ~succ }
pred pass[p, id: Peer] {
  id in p.inbox
  inbox' = inbox - p->id + (gt[id, p] => p.succ->id else none->none)
  Leader' = Leader + (id & p)
}
fact { always (some p, id: Peer | pass[p, id]) or always ((inbox' = inbox and Leader' = Leader) or some p, id: Peer | pass[p, id]) }
run elect { eventually some Leader } for 4
