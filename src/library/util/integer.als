// Arithmetic and order on integers. Every model opens this module.
// A set given as a number stands for its sum, and results wrap round at the bit width.
module util/integer

// a + b, as numbers. The operator `+` is union.
fun plus[a, b: Int]: Int { a fun/add b }
// The same as `plus`.
fun add[a, b: Int]: Int { a fun/add b }
// a − b, as numbers. The operator `-` is set difference.
fun minus[a, b: Int]: Int { a fun/sub b }
// The same as `minus`.
fun sub[a, b: Int]: Int { a fun/sub b }
// a × b.
fun mul[a, b: Int]: Int { a fun/mul b }
// a ÷ b, rounded towards zero.
fun div[a, b: Int]: Int { a fun/div b }
// What is left of a ÷ b. It has the sign of a.
fun rem[a, b: Int]: Int { a fun/rem b }
// −n.
fun negate[n: Int]: Int { 0 fun/sub n }
// −1, 0 or 1, as n is negative, zero or positive.
fun signum[n: Int]: Int { n < 0 implies -1 else n > 0 implies 1 else 0 }

// a and b are equal as numbers.
pred eq[a, b: Int] { int a = int b }
// a is less than b.
pred lt[a, b: Int] { a < b }
// a is greater than b.
pred gt[a, b: Int] { a > b }
// a is at most b.
pred lte[a, b: Int] { a <= b }
// a is at least b.
pred gte[a, b: Int] { a >= b }
// n is the set that holds just 0.
pred zero[n: Int] { n = 0 }
// n is above zero.
pred pos[n: Int] { n > 0 }
// n is below zero.
pred neg[n: Int] { n < 0 }
// n is zero or below.
pred nonpos[n: Int] { n <= 0 }
// n is zero or above.
pred nonneg[n: Int] { n >= 0 }

// The greatest integer of the bit width.
fun max: one Int { fun/max }
// The least integer of the bit width.
fun min: one Int { fun/min }
// From each integer but the greatest to the one above it.
fun next: Int -> Int { fun/next }
// From each integer but the least to the one below it.
fun prev: Int -> Int { ~fun/next }
// The integers above n.
fun nexts[n: Int]: set Int { n.^fun/next }
// The integers below n.
fun prevs[n: Int]: set Int { ^fun/next.n }
// The greatest of a set, or nothing if it is empty.
fun max[numbers: set Int]: lone Int { numbers - ^fun/next.numbers }
// The least of a set, or nothing if it is empty.
fun min[numbers: set Int]: lone Int { numbers - numbers.^fun/next }
// The greater of two numbers.
fun larger[a, b: Int]: Int { a < b implies int b else int a }
// The lesser of two numbers.
fun smaller[a, b: Int]: Int { a < b implies int a else int b }

// The position of e in a chain, counting from 0.
fun elem2int[e: univ, chain: univ -> univ]: lone Int { #^chain.e }
// The member of s at position i in a chain.
fun int2elem[i: Int, chain: univ -> univ, s: set univ]: lone s { { e: s | #^chain.e = int i } }
