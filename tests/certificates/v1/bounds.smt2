; The bounds come from an `or` and from another variable.
(declare-const x Real)
(declare-const y Real)
(define-fun gap ((a Real) (b Real)) Real (ite (< a b) (- b a) (- a b)))
(assert (or (<= 0 x 1) (<= 2 x 3)))
(assert (<= 0 y x))
(assert (=> (distinct x y) (> (* y (gap x y)) (+ (/ (* x x) 4) 0.05))))
(assert (not (= x y)))
(check-sat)
