(define (problem two) (:domain tanks)
  (:objects a b - tank)
  (:init (= (level a) 0) (= (level b) 0) (= (rate) 1.25))
  (:goal (and (full a) (imply (wet b) (full b)))))
