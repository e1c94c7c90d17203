# Andersen's points-to analysis. The statements are p = &o, p = q, p = *q and *p = q.
reactions:
  address: {given: "Address(p, o)", ensure: "Points(p, o)"}
  copy: {given: "Copy(p, q), Points(q, o)", ensure: "Points(p, o)"}
  load: {given: "Load(p, q), Points(q, r), Points(r, o)", ensure: "Points(p, o)"}
  store: {given: "Store(p, q), Points(p, r), Points(q, o)", ensure: "Points(r, o)"}
multiset: Address(3, 4), Address(5, 6), Store(3, 5), Load(7, 3), Copy(8, 7)
output: Points(_, _)
