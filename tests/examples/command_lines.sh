#!/usr/bin/env bash
# command_lines.sh DIRECTORY: runs the examples as a user would.
set -u
bin=$1
failures=0

# expect STATUS PATTERN PROGRAM ARGS...: the pattern must match stdout and stderr, with lines joined by |.
expect() {
  local status=$1 pattern=$2 program=$3 output found
  shift 3
  output=$("$bin/$program" "$@" 2>&1)
  found=$?
  if [ "$found" != "$status" ] || ! [[ ${output//$'\n'/|} =~ $pattern ]]; then
    echo "FAILED: $program $*: wanted status $status and /$pattern/, got $found: ${output:0:400}"
    failures=$((failures + 1))
  fi
}

for method in extracted fused packed; do
  run=(gray_to_signed --method "$method")
  expect 0 '^0 0 0 0\|\[-1/16, 1/16\]$' "${run[@]}" --digits 4 --gray '_,1,(-1)'
  expect 0 '^-1 -1 -1\|\[-1, -3/4\]$' "${run[@]}" --digits=3 --threads 1 -1
  expect 0 '^1 0 0 0\|\[7/16, 9/16\]$' "${run[@]}" --digits 4 0.5
  expect 0 '^\|\[-1, 1\]$' "${run[@]}" --digits 0 1/3
  expect 1 '^0\|\[-1/2, 1/2\]\|.*out of time' "${run[@]}" --timeout 1 --gray '_,1,(1)'
done
for method in fused packed; do
  run=(gray_to_signed --method "$method" --gray -)
  expect 0 '^1 -1 1\|\[1/4, 1/2\]$' "${run[@]}" <<<'1,1, 1'
  expect 0 '^0 0 0\|\[-1/8, 1/8\]$' "${run[@]}" < <(printf '\xef\xbb\xbf_\r\n+1\t\xe2\x88\x921,\r-1')
  expect 0 '^\|\[-1, 1\]$' "${run[@]}" </dev/null
  expect 0 '^1 -1\|' "${run[@]}" --digits 2 < <(yes 1)
  expect 2 "^1 -1\|\[0, 1/2\]\|.*line 2, column 4: .* found '12'" "${run[@]}" <<<$'1\r\n 1,12,1'
  expect 2 "line 1, column 3: .* found ','" "${run[@]}" <<<'1,,1'
  expect 2 "line 1, column 1: .* found '1{24}\.\.\.'" "${run[@]}" < <(yes 1 | tr -d '\n')
  expect 2 'UTF-16' "${run[@]}" < <(printf '\xff\xfe1\0,\0')
  expect 1 '^\|\[-1, 1\]\|.*undefined' "${run[@]}" <<<'_ -1 1'
  # The input stays open, so the digit must be out before the time is.
  expect 1 '^-1\|\[-1, 0\]\|.*out of time' "${run[@]}" --timeout 1 < <(echo -1 && exec sleep 5 2>/dev/null)
done
expect 0 'from the first 10000 digits$' gray_to_signed --digits 20000 --threads 8 -2/7
expect 2 'the number 1.01 is outside \[-1, 1\]' gray_to_signed 1.01
expect 2 "'1,0,\(1\)' as a Gray code: at character 3" gray_to_signed --gray '1,0,(1)'
expect 2 "'half' as a number" gray_to_signed half
expect 2 'unknown flag --digit' gray_to_signed --digit 3 0
expect 2 "--digits needs a whole number.*'-1'" gray_to_signed --digits -1 0
expect 2 '--digits needs a value' gray_to_signed 0 --digits
expect 2 '--digits is given twice' gray_to_signed --digits 1 --digits 2 0
expect 2 "--threads.*'0'" gray_to_signed --threads 0 0
expect 2 "--timeout.*'nan'" gray_to_signed --timeout nan 0
expect 2 "--method.*'best'" gray_to_signed --method best 0
expect 2 "unexpected argument '0'" gray_to_signed --gray '(1)' 0
expect 2 'give a NUMBER' gray_to_signed

expect 0 '^([^| ]+ +[0-9/]+( +-?[01]){24} bot\|?){7}$' experiments
expect 0 '^yes: 5050 = T\(100\)$' decide --number 5050
expect 0 '^no: T\(100\) < 5051 < T\(101\)$' decide --number 5051
expect 0 '^(still counting\|)*9592 primes$' timer_race --below 100000 --milliseconds 1
expect 0 '^the second server answers$' hedged_request --first 3600000
expect 0 '^the first server answers$' hedged_request --first 0 --hedge 3600000
expect 1 'no server has answered' hedged_request --first 3600000 --second 3600000 --patience 200
expect 0 '^5 races: 0 won by the sign, 5 by the size' watch --digits 5
expect 0 '^digraph.*Amb' watch --dot
expect 0 '"ending":"won"' watch --timeline --seed 1

expect 0 '= 1.25992104989487316477$' exact_reals root 2
expect 0 '\(0.0{20}, 2.0{20}\)$' exact_reals sqrt -4 0
expect 0 ' 6.00564868877142026789$' exact_reals muller
expect 0 ' 0.79174674092244363769$' exact_reals logistic
expect 0 'average -0.2083{17} .*product -0.250{18} ' exact_reals streams 1/3 -3/4
expect 0 'x = 0.3{20}\|y = 2.0{20}$' exact_reals pivot
expect 0 'exact: +4 corners.*double: +([5-9]|[1-9][0-9]+) corners' convex_hull
expect 2 'whole number' convex_hull --points 1

proofs=$(dirname "${BASH_SOURCE[0]}")/../../examples/proofs
expect 0 'gtos: G ⊆ S₂\|  rule Linear\|first.*stog: S ⊆ G\|  rule Linear\|  axiom archimedean: [^|]*$' prove "$proofs/gray.cfp"
expect 0 'namespace a::b.*inline auto average\(\)' prove --emit-cpp a::b "$proofs/arithmetic.cfp"
expect 0 '^Right\(Right\(Right\(Left\(Nil\)\)\)\)$' evaluate - < <("$bin/prove" --emit-amb "$proofs/naturals.cfp" && echo 'main = add 1 2;')
expect 2 '^prove: -: line 1, column 38: the goal is open\|  ⊢ x = x$' prove - <<<'theorem t: forall x. x = x { fix x;  ? }'
expect 0 'has no theorem' prove - </dev/null
expect 2 'absent.cfp: no such file' prove absent.cfp
expect 2 'longer than the limit' prove - < <(yes)
expect 2 'only one of' prove --emit-amb --emit-cpp a "$proofs/gray.cfp"
expect 2 'a;b' prove --emit-cpp 'a;b' "$proofs/compare.cfp"

if [ -x "$bin/calc" ]; then
  expect 0 '^-4.000$' calc --places 3 '-2^2'
  expect 0 '^0.000$' calc --places 3 'sin(pi) - 1e-80'
  expect 0 '^5.0760e-435$' calc --significant 5 'exp(-1000)'
  expect 0 '^2.68$' calc --places 2 2.675
  expect 0 '^9$' calc --places 0 'floor(log10(1000)) + gamma(4) + sign(hypot(3,4) - 5)'
  expect 2 'not both' calc --places 2 --significant 2 1
  expect 1 'negative' calc 'sqrt(-1)'
  expect 1 'out of (time|precision)' calc --timeout 0.5 '1/(pi-pi)'
  expect 2 'at character 2' calc '1,5'
  expect 2 'limit' calc '9^9^9^9'
fi

for program in "$bin"/*; do
  if [ -f "$program" ] && [ -x "$program" ]; then
    expect 0 "usage: ${program##*/}" "${program##*/}" --help
    expect 2 '--no-such-flag' "${program##*/}" --no-such-flag
  fi
done

[ "$failures" = 0 ]
