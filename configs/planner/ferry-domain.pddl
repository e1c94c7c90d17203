; A ferry with a few deck spaces carries vehicles between ports. Sailing costs the distance.
(define (domain ferry)
  (:requirements :strips :typing :negative-preconditions :action-costs)
  (:types car lorry - vehicle  port space)
  (:predicates (moored ?p - port) (waiting ?v - vehicle ?p - port) (parked ?v - vehicle ?s - space)
               (taken ?s - space) (wide ?s - space) (lane ?from ?to - port))
  (:functions (total-cost) (distance ?from ?to - port))

  (:action sail
    :parameters (?from ?to - port)
    :precondition (and (moored ?from) (lane ?from ?to))
    :effect (and (not (moored ?from)) (moored ?to) (increase (total-cost) (distance ?from ?to))))

  (:action board-car
    :parameters (?v - car ?p - port ?s - space)
    :precondition (and (moored ?p) (waiting ?v ?p) (not (taken ?s)))
    :effect (and (not (waiting ?v ?p)) (parked ?v ?s) (taken ?s) (increase (total-cost) 0.5)))

  (:action board-lorry
    :parameters (?v - lorry ?p - port ?s - space)
    :precondition (and (moored ?p) (waiting ?v ?p) (wide ?s) (not (taken ?s)))
    :effect (and (not (waiting ?v ?p)) (parked ?v ?s) (taken ?s) (increase (total-cost) 1)))

  (:action land
    :parameters (?v - vehicle ?p - port ?s - space)
    :precondition (and (moored ?p) (parked ?v ?s))
    :effect (and (not (parked ?v ?s)) (not (taken ?s)) (waiting ?v ?p) (increase (total-cost) 0.5))))
