# SPDX-License-Identifier: GPL-2.0-only
# Count a log's results, and print "passed failed skipped".
#   nested  1 for run_kselftest.sh's output, where the cases are one level down
#   status  the exit status of what wrote the log
# Silence is not success: a program that reports no case, or fewer than it
# planned, or that fails without a failed case, counts as one failure.

function count(line) {
	cases++
	if (tolower(line) ~ /# skip/) {
		# cmocka 1.1.5 starts a skip's line with "not ok".
		skipped++
	} else if (line ~ /^not ok/) {
		failed++
		bad = 1
	} else {
		passed++
	}
}

!nested && /^1\.\.[0-9]+/ { planned += substr($1, 4) }
!nested && /^(not )?ok / { count($0) }

nested && /^# 1\.\.[0-9]+/ { planned = substr($2, 4) + 0 }
nested && /^# (not )?ok / { count(substr($0, 3)) }
nested && /^(not )?ok / {
	if (/^ok .*# SKIP/ && !cases)
		skipped++
	else if (!bad && (/^not ok/ || !cases || cases != planned))
		failed++
	cases = planned = bad = 0
}

END {
	if (!failed && (status || cases < planned || passed + skipped == 0))
		failed++
	print passed + 0, failed + 0, skipped + 0
}
