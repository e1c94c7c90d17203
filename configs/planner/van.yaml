# The roads and the prices of charge are in tables. The battery is a number in one fact.
name: Drive an electric van to the coast as cheaply as possible
parameters: {battery: 60, destination: "Port Ellis"}
tables: {road: van-roads.csv, charger: van-chargers.csv}
actions:
  drive(from, to):
    with: [km, kwh]
    needs: road(from, to, km)
    takes: at(from), charge(kwh)
    if: kwh >= km * 0.2
    gives: at(to), charge(kwh - km * 0.2)
    cost: km * 0.05
  recharge(town):
    with: [price, kwh]
    needs: at(town), charger(town, price)
    takes: charge(kwh)
    gives: charge(battery)
    cost: (battery - kwh) * price
initial: at(Depot), charge(battery / 2)
goal: at(destination)
