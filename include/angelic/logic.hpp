#pragma once

// Concurrent Fixed Point Logic: check a proof, and extract a program from it.
// The rules beyond CFP are opt-in: see logic/linear.hpp and logic/markov.hpp. Proof files, in
// logic/proof_file.hpp, have both.

#include <angelic/logic/derived.hpp>
#include <angelic/logic/extract.hpp>
#include <angelic/logic/fixed_points.hpp>
#include <angelic/logic/judgements.hpp>
#include <angelic/logic/kernel.hpp>
#include <angelic/logic/language.hpp>
#include <angelic/logic/local.hpp>
#include <angelic/logic/monotonicity.hpp>
#include <angelic/logic/proof.hpp>
#include <angelic/logic/rewrite.hpp>
#include <angelic/logic/simplify.hpp>
#include <angelic/logic/theories/gray.hpp>
#include <angelic/logic/theories/naturals.hpp>
#include <angelic/logic/theories/reals.hpp>
#include <angelic/logic/translations.hpp>
