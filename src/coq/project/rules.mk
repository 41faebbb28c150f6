# `make -j` checks every proof, prints what the theorems assume, and fails unless that is all standard.
# It needs Coq and CoqInterval.

COQC ?= coqc
COQCHK ?= coqchk
GLOB = -noglob
COQ = $(COQC) -q $(GLOB) -w -ambiguous-paths -Q . ""

# The files whose theorems are audited.
ROOTS = Theorems

# What `make coqchk` goes over: each file of the checker that the proofs use.
RECHECKED = Checker/*.vo

# Claims.v has these together, so one may be unused.
HELPERS = ^(sum|prod|all|any)$$

# The axioms of the classical reals, and the primitive floats and integers with theirs.
STANDARD = Reals\.ClassicalDedekindReals|Logic\.(Classical_Prop|FunctionalExtensionality)|Floats|Numbers\.Cyclic\.Int63

.PHONY: all coqchk clean
.DELETE_ON_ERROR:

all: assumptions.txt origins.txt
	@cat assumptions.txt
	@if grep -Ev '^(Coq|Stdlib|Corelib)\.($(STANDARD))\.' origins.txt; then \
	  echo "FAILED: the theorems also assume what is listed just above."; exit 1; fi
	@echo "Coq has checked these theorems. Each assumes at most the above, which is all from its standard library:"
	@sed 's/:.*//; s/^[^.]*\./  /' audited.txt
	@sed -n '/^## Left out/,$$p' README.md

%.vo: %.v
	$(COQ) $<

# The claims are taken from Coq's own index of Claims.v: whatever is named like a claim, or is used by nothing there.
# Each line has a theorem and its statement.
Claims.vo: GLOB =
audited.txt: Claims.vo Makefile
	awk -v helpers='$(HELPERS)' \
	  '/^R/ { if ($$2 == "Claims") used[$$4] } \
	   /^[a-z]/ && $$1 != "binder" && $$1 != "not" { names[++count] = $$4 } \
	   END { for (i = 1; i <= count; i++) \
	           if (names[i] ~ /^claim/ || !(names[i] in used || names[i] ~ helpers)) \
	             print "Theorems." names[i] ":Claims." names[i] }' Claims.glob > $@
	@test -s $@
	@for pair in $(MORE); do echo $$pair; done >> $@

# Coq walks through all of CoqInterval for each such question, so it is asked once, of all theorems together.
Assumptions.v: audited.txt
	{ echo 'Require Claims $(ROOTS). Definition all_theorems :='; \
	  sed 's/\(.*\):\(.*\)/  let _ : \2 := \1 in/' $<; \
	  echo '  tt. Print Assumptions all_theorems.'; } > $@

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
coqchk: Theorems.vo
	$(COQCHK) -silent -bytecode-compiler yes -Q . "" $$(ls $(RECHECKED) | sed 's|/|.|; s|\.vo$$||; s|^|-norec |')

clean:
	rm -f *.vo* */*.vo* .*.aux */.*.aux .*.cache Claims.glob audited.txt Assumptions.v assumptions.txt origins.txt Origins.v Origins.out

