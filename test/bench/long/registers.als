// Replicas of a last-writer-wins store that have seen the same updates agree.
sig Key, Value {}
sig Site { rank: Int }
sig Clock { time: Int, site: Site }
sig Update { key: Key, value: Value, stamp: Clock }
sig Replica { seen: set Update, holds: Key -> lone Update }
sig Merge { left, right, result: Replica }

pred earlier[a, b: Clock] { a.time < b.time or a.time = b.time and a.site.rank < b.site.rank }

fact identities {
  all disj s, t: Site | s.rank != t.rank
  all disj a, b: Clock | a.time != b.time or a.site != b.site
  all disj u, v: Update | u.stamp != v.stamp
}

pred sound[r: Replica] {
  all k: Key | r.holds[k] = { u: r.seen & key.k | no v: r.seen & key.k | earlier[u.stamp, v.stamp] }
}

fact merging {
  all m: Merge {
    m.result.seen = m.(left + right).seen
    all k: Key | let both = m.(left + right).holds[k] |
      m.result.holds[k] = { u: both | no v: both | earlier[u.stamp, v.stamp] }
  }
}

check mergeIsSound {
  all m: Merge | sound[m.left] and sound[m.right] implies sound[m.result]
} for 3 but 7 Update, 7 Clock, 5 Site, 5 Int expect 0
