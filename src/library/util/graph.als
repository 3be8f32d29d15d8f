// Shapes of a directed graph on a signature. In a tree, edges lead from parent to child.
module util/graph[node]

open util/relation as rel

// Each edge comes with its reverse.
pred undirected[r: node -> node] { rel/symmetric[r] }
// No edge leads from a node to itself.
pred noSelfLoops[r: node -> node] { rel/irreflexive[r] }
// A path joins any two nodes, if edges may be followed both ways.
pred weaklyConnected[r: node -> node] { node -> node in *(r + ~r) }
// A path leads from each node to every other.
pred stronglyConnected[r: node -> node] { node -> node in *r }
// A path leads from the root to every other node.
pred rootedAt[r: node -> node, root: node] { node in root.*r }
// The edges form one cycle through all the nodes.
pred ring[r: node -> node] { all n: node | one n.r and rootedAt[r, n] }
// There is no cycle.
pred dag[r: node -> node] { rel/acyclic[r, node] }
// There is no cycle, and no node has two parents.
pred forest[r: node -> node] { dag[r] and rel/injective[r, node] }
// A forest with at most one root.
pred tree[r: node -> node] { forest[r] and lone roots[r] }
// A tree with the given root.
pred treeRootedAt[r: node -> node, root: node] { forest[r] and rootedAt[r, root] }

// The nodes that no edge enters.
fun roots[r: node -> node]: set node { node - node.r }
// The nodes that no edge leaves.
fun leaves[r: node -> node]: set node { node - r.node }
// The nodes that some edge leaves.
fun innerNodes[r: node -> node]: set node { node - leaves[r] }
