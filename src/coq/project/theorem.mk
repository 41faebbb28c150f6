
# Theorem 2 is audited with the claims, and coqchk goes over every file that it rests on.
ROOTS += Theorem2
RECHECKED = $(subst /,.,$(basename $(filter %.v,$(shell cat _CoqProject))))
assumptions.txt coqchk: Theorem2.vo

