; No variable has bounds, and the sides touch.
(set-logic QF_NRA)
(declare-fun x () Real)
(declare-fun y () Real)
(assert (= (+ (* x x) (* y y)) 1.0))
(assert (> (* 2.0 x y) 1.0))
(check-sat)
