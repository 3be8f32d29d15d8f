// A binary search tree that is ordered at each node holds no key twice.
sig Node { left, right: lone Node, key: Int }
one sig Root in Node {}

fun below[n: set Node]: set Node { n.*(left + right) }

fact tree {
  Node in below[Root]
  no (left + right).Root
  no left & right
  all n: Node | lone (left + right).n
}

fact ordered {
  all n: Node {
    all m: below[n.left] | m.key < n.key
    all m: below[n.right] | n.key < m.key
  }
}

check keysDiffer { all disj m, n: Node | m.key != n.key } for 13 but 5 Int expect 0
