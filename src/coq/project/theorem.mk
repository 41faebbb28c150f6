
# Theorem 2 is audited with the claims, and coqchk goes over every file that it rests on.
ROOTS += Theorem2
RECHECKED = Checker/*.vo Proofs/*.vo Geometry/*.vo Claims.vo Theorems.vo Statement.vo Algorithm.vo Theorem2.vo
assumptions.txt coqchk: Theorem2.vo

