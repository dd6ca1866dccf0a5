# How well times repeat on this machine: see docs/timing.md.
.PHONY: repeat
repeat: $(COMMAND) ## run a small suite five times, and say how well its times agree
	@$(COMMAND) repeat
