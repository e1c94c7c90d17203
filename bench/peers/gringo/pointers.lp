% The rules of bench/gamma/pointers.yaml.
points(P, O) :- address(P, O).
points(P, O) :- copy(P, Q), points(Q, O).
points(P, O) :- load(P, Q), points(Q, R), points(R, O).
points(R, O) :- store(P, Q), points(P, R), points(Q, O).
