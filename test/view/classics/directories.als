sig Name {}
abstract sig Object {}
sig File extends Object {}
sig Dir extends Object { entries: Name -> lone Object }
one sig Root extends Dir {}
fun contains: Dir -> Object { { d: Dir, o: Object | o in d.entries[Name] } }
fact { Object = Root.*contains and no entries.Root and all o: Object - Root | one entries.o }
run { some Root.contains.contains.contains and all d: Dir | some d.entries } for 3 Name, exactly 4 Dir, exactly 5 File, 9 Object
