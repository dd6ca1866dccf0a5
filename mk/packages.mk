# The source archive and the Debian packages. docs/install.md describes them.
ARCHIVE := $(BUILD)/warpbench-$(VERSION).tar.gz

.PHONY: dist deb test-packages test-toolchains
dist: ## make build/warpbench-VERSION.tar.gz, the source of the last commit
	@test -e .git || { echo "dist: this is not a git checkout" >&2; exit 1; }
	@scripts/setup.sh dist
	@git diff --quiet HEAD || echo "dist: the changes that are not committed are left out" >&2
	@mkdir -p $(BUILD)
	@git -c tar.umask=022 archive --prefix=warpbench-$(VERSION)/ -o $(ARCHIVE) HEAD
	@echo "made $(ARCHIVE)"

deb: ## make Debian packages in build/deb
	@scripts/setup.sh deb
	@rm -rf $(BUILD)/deb
	@$(MAKE) -s install PREFIX=/usr DESTDIR=$(call quoted,$(abspath $(BUILD))/deb/work/debian/tmp) >/dev/null
	@scripts/build-debs.sh $(BUILD)/deb $(VERSION) $(COMMIT)

test-packages: ## build and test the archive with clang, and run the smoke suite from its Debian packages
	@scripts/setup.sh build test photos clang dist deb
	@scripts/run-tests.sh tests/packaging/packages.sh

test-toolchains: ## check the installed library with musl, with -flto and with a cross compiler
	@scripts/setup.sh clang musl cross
	@JOBS=$(JOBS) scripts/run-tests.sh tests/packaging/toolchains.sh
