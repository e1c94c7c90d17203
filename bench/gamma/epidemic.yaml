# The SIR model: the susceptible catch it from the infected, who recover.
parameters: {people: 10000}
reactions:
  infect: {replace: S, keep: I, by: I, rate: 0.3 / toFloat(people)}
  recover: {replace: I, by: R, rate: 0.1}
multiset: people of S, 10 of I
