sig Name, Address {}
sig Book { entries: Name -> lone Address }
pred add[old, new: Book, n: Name, a: Address] { new.entries = old.entries + n->a and old != new and n not in old.entries.Address and #old.entries = 2 }
run add for 3 but 2 Book
