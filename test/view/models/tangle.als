sig Person { likes, knows, trusts, owes: set Person }
run { some disj p, q, r: Person {
  p->p in likes & knows & trusts
  p->q in likes & knows & trusts & owes
  q->p in knows + owes
  q->r + r->q in trusts
  r->r in owes
} } for exactly 3 Person
