# The job that is due first takes a worker with its skill. There are too few workers for all.
reactions:
  assign:
    replace: Job(job, skill, due), Worker(_, skill)
    by: Started(job)
    priority: due
multiset: Job(1, 7, 30), Job(2, 7, 10), Job(3, 8, 20), Worker(1, 7)
output: Started(_)
