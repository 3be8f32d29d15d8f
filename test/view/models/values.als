open util/boolean
enum Tier { Free, Paid }
sig Song { title: String, minutes: Int }
sig Account { tier: Tier, active: Bool, queue: seq Song, favourite: lone Song, rating: Song -> lone Int }
run {
  Song.title = "Ünïcode <b> & \"quotes\"" + "夜の歌" + "A title that runs on and on, far longer than any node could ever hold"
  all a: Account | #a.queue = 3 and one a.rating and one a.favourite
} for 3 but exactly 2 Account
