# The mean of each station's readings, leaving out those that are too cold to be true.
name: Averages by group
parameters: {coldest: -90}
stages:
  - accept: {replace: "(station, degrees)", by: "Sum(station, degrees, 1)", if: degrees >= coldest}
    reject: {replace: "(_, degrees)", if: degrees < coldest}
    add:
      replace: Sum(station, a, m), Sum(station, b, n)
      by: Sum(station, a + b, m + n)
  - divide: {replace: "Sum(station, total, n)", by: "Mean(station, total / toFloat(n))"}
multiset: [("coast", 14.5), ("summit", -3.0), ("coast", 16.0), ("summit", -999.0), ("summit", -6.5)]
