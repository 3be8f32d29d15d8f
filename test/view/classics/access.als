enum Right { Read, Write, Own }
sig Document {}
sig Subject { may: Document -> set Right }
fact { all d: Document | one may.Own.d and may.Own.d in may.Write.d and may.Write.d in may.Read.d }
run { all s: Subject | some s.may and some d: Document | no s.may[d] } for exactly 4 Subject, exactly 4 Document
