abstract sig Traveller { eats: set Traveller }
one sig Boatman, Wolf, Goat, Cabbage extends Traveller {}
var sig Across in Traveller {}
fact { eats = Wolf->Goat + Goat->Cabbage and no Across }
fun bank: set Traveller { Boatman in Across => Across else Traveller - Across }
pred row { some t: bank | Across' = (Boatman in Across => Across - Boatman - t else Across + Boatman + t) }
fact { always (row or Across' = Across) and always no (Traveller - bank).eats - bank }
run solved { eventually Across = Traveller }
