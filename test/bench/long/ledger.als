// Transfers between accounts neither make nor lose money.
sig Account { opening, closing: Int }
sig Transfer { from, to: Account, amount: Int }

fact small { all t: Transfer | t.amount > 0 and t.amount < 4 }
fact balances {
  all a: Account | a.closing = minus[plus[a.opening, sum t: to.a | t.amount], sum t: from.a | t.amount]
}

check conserved {
  (sum a: Account | a.opening) = (sum a: Account | a.closing)
} for 3 Account, 2 Transfer, 5 Int expect 0
