# The SIR model. Try: --runs 1000 --until 160 --report epidemic.html
name: An epidemic
parameters: {people: 1000}
reactions:
  infect: {replace: Susceptible, keep: Infected, by: Infected, rate: 0.3 / toFloat(people)}
  recover: {replace: Infected, by: Recovered, rate: 0.1}
multiset: people - 10 of Susceptible, 10 of Infected
