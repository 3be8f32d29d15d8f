enum Colour { Red, Green, Blue }
sig Region { borders: set Region, colour: Colour }
fact { borders = ~borders and no iden & borders }
fact { all r: Region | r.colour not in r.borders.colour and #r.borders >= 3 and Region in r.^borders }
run map {} for exactly 7 Region
