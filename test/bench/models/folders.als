// Moving a folder keeps the tree a tree, unless it is moved into itself. Transitive closure.
sig Folder { parent, parentAfter: lone Folder }
one sig Root in Folder {}

pred tree[up: Folder -> Folder] {
  no Root.up
  all f: Folder | Root in f.*up
}
pred move[f, into: Folder] { f != Root and parentAfter = parent ++ f -> into }

run show { tree[parent] and #Folder > 3 } for 5 expect 1
check careless { all f, into: Folder | tree[parent] and move[f, into] implies tree[parentAfter] } for 5 expect 1
check careful {
  all f, into: Folder | tree[parent] and f not in into.*parent and move[f, into] implies tree[parentAfter]
} for /*scope*/ 6 expect 0
