; Numbers, a conditional effect and a quantifier: a tanker waters the gardens around it.
(define (domain tanker)
  (:requirements :adl :numeric-fluents)
  (:types stop garden)
  (:predicates (at ?s - stop) (has-tap ?s - stop) (beside ?g - garden ?s - stop) (watered ?g - garden))
  (:functions (distance ?from ?to - stop) (thirst ?g - garden) (load) (capacity) (diesel))

  (:action drive
    :parameters (?from ?to - stop)
    :precondition (at ?from)
    :effect (and (not (at ?from)) (at ?to)
                 (increase (diesel) (* 0.25 (distance ?from ?to)))))

  (:action fill
    :parameters (?s - stop)
    :precondition (and (at ?s) (has-tap ?s) (<= (+ (load) 500) (capacity)))
    :effect (increase (load) 500))

  (:action spray
    :parameters (?s - stop)
    :precondition (and (at ?s) (>= (load) 500))
    :effect (and (decrease (load) 500)
                 (forall (?g - garden)
                   (when (and (beside ?g ?s) (<= (thirst ?g) 500)) (watered ?g))))))
