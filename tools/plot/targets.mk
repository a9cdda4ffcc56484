# SPDX-License-Identifier: GPL-2.0-only
# The README's picture, for the top Makefile.

.PHONY: picture

picture: tools ## draw the demo's cycle into docs/images/demo-cycle.png
	@scripts/need plot
	@$(RM) -r build/picture && mkdir -p build/picture
	scripts/guest -n -l $(or $(LEG),6.12) -f tools/plot/demo-trace.sh -- bash /files/demo-trace.sh
	tools/bq2040ctl simulate --eeprom build/logs/demo.bin --series build/picture/series.csv \
		build/logs/demo.csv >build/picture/report
	tools/bq2040ctl plot build/picture/series.csv -o build/picture/demo-cycle.png
	cp build/picture/demo-cycle.png docs/images/
