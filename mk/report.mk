# The files that harness/report/assets/assets.c compiles into the command.
$(BUILD)/obj/harness/report/assets/assets.o: $(wildcard scripts/plots/*.gp) \
    harness/report/page/page.css harness/report/page/page.js
