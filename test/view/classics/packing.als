sig Machine { capacity: one Int }
sig Job { load: one Int, host: one Machine, needs: set Job }
fact { all j: Job | j.load > 0 and j.load < 5 and j not in j.^needs }
fact { all m: Machine | some host.m and m.capacity < 10 and (sum j: host.m | j.load) <= m.capacity }
run { #needs = 3 and all m: Machine | #host.m <= 3 } for exactly 3 Machine, exactly 7 Job, 6 Int
