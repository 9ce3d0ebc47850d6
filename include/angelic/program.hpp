// The language of "Extracting total Amb programs from proofs" as syntax. See docs/language.md.
#pragma once

#include <angelic/program/emit.hpp>
#include <angelic/program/errors.hpp>
#include <angelic/program/format.hpp>
#include <angelic/program/load.hpp>
#include <angelic/program/parse.hpp>
#include <angelic/program/print.hpp>
#include <angelic/program/reduce.hpp>
#include <angelic/program/regularity.hpp>
#include <angelic/program/scheme.hpp>
#include <angelic/program/script.hpp>
#include <angelic/program/term.hpp>
#include <angelic/program/type.hpp>
#include <angelic/program/typing.hpp>
