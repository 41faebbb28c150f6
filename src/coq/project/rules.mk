# `make -j` checks every proof, prints what the theorems assume, and fails unless that is all standard.
# It needs Coq and CoqInterval.

COQC ?= coqc
COQCHK ?= coqchk
COQ = $(COQC) -q -noglob -w -ambiguous-paths -Q . ""

# The files whose theorems are audited.
ROOTS = Theorems

# What `make coqchk` goes over.
RECHECKED = $(addprefix Checker.,$(CHECKER))

# The axioms of the classical reals, and the primitive floats and integers with theirs.
STANDARD = Reals\.ClassicalDedekindReals|Logic\.(Classical_Prop|FunctionalExtensionality)|Floats|Numbers\.Cyclic\.Int63

.PHONY: all coqchk clean
.DELETE_ON_ERROR:

all: assumptions.txt origins.txt
	@cat assumptions.txt
	@if grep -Ev '^Coq\.($(STANDARD))\.' origins.txt; then \
	  echo "FAILED: the theorems also assume what is listed just above."; exit 1; fi
	@echo "Coq has checked these theorems. Each assumes at most the above, which is all from its standard library:"
	@sed -n 's/^Theorem \([^ ]*\) .*/  \1/p' $(ROOTS:=.v)
	@sed -n '/^## Left out/,$$p' README.md

%.vo: %.v
	$(COQ) $<

assumptions.txt: Assumptions.v Theorems.vo
	$(COQ) Assumptions.v > $@

# Coq prints short names, which anyone could imitate, so ask it for the full ones.
origins.txt: assumptions.txt
	{ echo 'Require $(ROOTS). Set Printing Width 1000.'; \
	  awk '/^[^ ]/ && !/^Axioms:$$/ { print "Locate Term " $$1 "." }' $<; } > Origins.v
	$(COQ) Origins.v > Origins.out
	awk '/^[^ ]/ && !/\(shorter name/ { print $$2 }' Origins.out > $@
	@test -s $@

# Coq's separate checker goes over the checker's proof once more. It takes the installed libraries as they are.
coqchk: Checker/Bridge.vo
	$(COQCHK) -silent -bytecode-compiler yes -Q . "" $(foreach module,$(RECHECKED),-norec $(module))

clean:
	rm -f *.vo* */*.vo* .*.aux */.*.aux .*.cache assumptions.txt origins.txt Origins.v Origins.out

