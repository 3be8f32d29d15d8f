sig Node { left, right: lone Node, key: Int }
one sig Tree { root: Node }
fact { Node = Tree.root.*(left + right) }
fact { all n: Node { all m: n.left.*(left + right) | m.key < n.key
  all m: n.right.*(left + right) | m.key > n.key } }
run { #left = 3 and all n: Node | one n.left iff one n.right } for exactly 7 Node
