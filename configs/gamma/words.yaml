# Counts each word. With --input, give it a file of one word a line.
name: Word counts
reactions:
  begin:
    replace: word
    by: Count(word, 1)
  merge:
    replace: Count(word, m), Count(word, n)
    by: Count(word, m + n)
multiset: ["to", "be", "or", "not", "to", "be"]
