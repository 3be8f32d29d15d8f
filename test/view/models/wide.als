sig Teacher, Course, Room, Slot {}
sig School { timetable: Teacher -> Course -> Room -> Slot }
one sig Campus { path: Room -> Room }
run { #timetable = 5 and #Campus.path = 2 } for 2 but exactly 1 School, exactly 3 Room
