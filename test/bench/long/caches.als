// A cache coherence protocol with modified, shared and invalid lines: a cache never reads a stale value.
sig Data, Address {}
sig Cache { var line: Address -> lone Data, var modified: set Address }
one sig Memory { var cell: Address -> one Data, var latest: Address -> one Data }

fact start { no line and no modified and cell = latest }

pred fetch[c: Cache, a: Address] {
  no c.line[a] and no modified.a
  line' = line + c -> a -> Memory.cell[a]
  modified' = modified and cell' = cell and latest' = latest
}

pred write[c: Cache, a: Address, d: Data] {
  modified.a in c
  line' = line - Cache -> a -> Data + c -> a -> d
  modified' = modified + c -> a
  Memory.latest' = Memory.latest ++ a -> d
  cell' = cell
}

pred flush[c: Cache, a: Address] {
  a in c.modified
  Memory.cell' = Memory.cell ++ a -> c.line[a]
  modified' = modified - c -> a
  line' = line and latest' = latest
}

pred evict[c: Cache, a: Address] {
  a not in c.modified
  line' = line - c -> a -> Data
  modified' = modified and cell' = cell and latest' = latest
}

fact behaviour {
  always some c: Cache, a: Address | fetch[c, a] or flush[c, a] or evict[c, a] or some d: Data | write[c, a, d]
}

check neverStale { always Cache.line in Memory.latest } for 4 but 12 steps expect 0
