abstract sig Entry { parent: lone Folder }
sig Folder extends Entry {}
sig File extends Entry { size: Int }
sig Link extends Entry { target: Entry }
one sig Root extends Folder {}
sig Hidden in Entry {}
fact { no Root.parent and all e: Entry - Root | Root in e.^parent }
fact { all f: File | f.size > 0 }
run deep { some f: File | #f.^parent = 3 and one Link and Link.target = f and #Hidden = 2 } for exactly 8 Entry, exactly 3 File
