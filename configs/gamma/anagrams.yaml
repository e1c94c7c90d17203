# Words with the same multiset of letters gather in one group.
name: Anagrams
functions: |
  bag([]) -> {[]}
  bag([x | xs]) -> {[x | bag(xs)]}
stages:
  - spell:
      replace: word
      by: Group(bag(characters(word)), [word])
    gather:
      replace: Group(letters, some), Group(letters, others)
      by: Group(letters, some ++ others)
  - report:
      replace: Group(_, [a, b | more])
      by: Anagrams(bag([a, b | more]))
multiset: ["listen", "stone", "silent", "retort", "notes", "enlist", "gamma", "rotter"]
output: Anagrams(_)
