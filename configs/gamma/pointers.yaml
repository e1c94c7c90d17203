# Andersen's analysis of what each pointer may point to. The statements are p = &o, p = q, p = *q and *p = q.
name: Points-to analysis
reactions:
  address: {given: "Address(p, o)", ensure: "Points(p, o)"}
  copy: {given: "Copy(p, q), Points(q, o)", ensure: "Points(p, o)"}
  load: {given: "Load(p, q), Points(q, r), Points(r, o)", ensure: "Points(p, o)"}
  store: {given: "Store(p, q), Points(p, r), Points(q, o)", ensure: "Points(r, o)"}
multiset: Address("p", "a"), Address("q", "b"), Store("p", "q"), Load("r", "p"), Copy("s", "r")
output: Points(_, _)
