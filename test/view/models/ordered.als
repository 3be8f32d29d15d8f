open util/ordering[Floor]
sig Floor {}
sig Lift { at: Floor }
run { #Lift.at = 2 } for 5 Floor, exactly 3 Lift
