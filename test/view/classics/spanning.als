sig Switch { link: set Switch, towards: lone Switch }
one sig Bridge in Switch {}
fact { link = ~link and no iden & link and towards in link }
fact { no Bridge.towards and all s: Switch | Bridge in s.*towards }
run { all s: Switch | #s.link >= 2 and #s.link <= 3 and #towards.s <= 2 } for exactly 7 Switch
