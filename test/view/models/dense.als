sig Host { link, route: set Host }
run { all h: Host | #h.link = 3 and #h.route = 2 and h not in h.(link + route) and Host in h.^link } for exactly 14 Host, 5 Int
