// The language of .cfp files: each construct, the errors, and the limits.

#include <angelic/logic/proof_file.hpp>

#include <cstddef>
#include <filesystem>
#include <fstream>
#include <random>
#include <stdexcept>
#include <string>

#include "support.hpp"

namespace logic_tests::proof_files {

/// "accepted", or the error.
std::string outcome(const std::string& text, const std::filesystem::path& folder = ".") {
  try {
    check_proofs(text, folder);
  } catch (const syntax_error& error) {
    return error.what();
  }
  return "accepted";
}

/// The same for one theorem about the reals, which is in line 2.
std::string outcome_of(const std::string& theorem_text) {
  return outcome("import reals; relation H; relation K; function f(real): real;\ntheorem it: " +
                 theorem_text);
}

std::string repeated(const std::string& text, std::size_t times) {
  std::string all;
  for (; times != 0; --times) all += text;
  return all;
}

class scratch_folder {
 public:
  scratch_folder() { std::filesystem::create_directories(path / "inner"); }
  scratch_folder(const scratch_folder&) = delete;
  scratch_folder& operator=(const scratch_folder&) = delete;
  ~scratch_folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
  }

  void write(const std::string& name, const std::string& text) const {
    std::ofstream(path / name) << text;
  }

  std::filesystem::path path = std::filesystem::temp_directory_path() /
                               ("angelic-" + std::to_string(std::random_device()()));
};

TEST_CASE("each step and each rule of a proof file proves what it should") {
  for (const char* text : {
           "forall x, y. |x + y| <= |x| + |y|;",
           "f(0) = f(0) by reflexivity;-- a comment",
           "forall x, y. f(x + y) = f(x + y); theorem other: f(1 + 2) = f(1 + 2) by it;",
           "forall x. S(x) -> S(x + 0) { fix y; assume h; by h; }",
           "forall x. S(f(2*x)) -> S(f(x + x)) { fix x; assume h; by h; }",
           "exists x, y. x < y { take 0, 1; by linear; }",
           "(exists x, y. x < y and H) -> H { assume h; obtain u, v with _, k from h; by k; }",
           "H and K -> K and H { assume h; obtain a, b from h; thus K by b; thus H by a; }",
           "H or K -> K or H { assume h; by cases h { case a by right a; case b by left b; } }",
           "forall d in SD. SD(-d) { fix d; assume h; by cases h then search; }",
           "False -> S(5) { assume h; by absurd(h); }",
           "N(1) by right left linear;",
           "N(0) { define Zero(x) := x = 0; have z: Zero(0); by left z; }",
           "forall x. N(x) -> x = 0 or N(x - 1) { fix x; assume n; have m by unfold(n); by m; }",
           "f(1) = f(0) -> S(f(0)) -> S(f(1)) { assume e, h; by rewrite(symmetric(e), h); }",
           "(forall x, y. N(x) -> N(y)) -> N(0) -> N(2) { assume all, n; by all[0, 2](n); }",
           "(H or K) when 0 = 1 by rest_efq;",
           "(H when K) -> (H when not not K) { assume r; by rest_stab(r); }",
           "(H when K) -> (H when K and H) { assume r; by rest_antimon(r, linear); }",
           "(H when K) -> K -> H { assume r, k; by rest_mp(r, k); }",
           "H -> conc(H or K) { assume h; by conc_return(left h); }",
           ("forall x. (H when x > 0) -> (H when x < 1) -> conc(H)"
            "{ fix x; assume a, b; by class_orelim(a, b, linear); }"),
           "forall x in N. x >= 0 { induction; by linear; }",
           "N subset N { half strong induction; fix x; assume h; obtain _, n from h; by n; }",
           ("forall x in S. S(x/2) { strong coinduction P with again; fix x; assume s;"
            "thus |x/2| <= 1; take 0; thus SD(0) by search; by right s; }"),
       }) {
    CAPTURE(text);
    CHECK(outcome_of(text) == "accepted");
  }
}

TEST_CASE("a file may have sorts of its own, and Rest-Markov") {
  const proof_file file = check_proofs(R"(import reals;
    sort colour; function red: colour; function next(colour): colour; relation Warm(colour);
    axiom warm: Warm(red);
    theorem some: exists c: colour. Warm(c) { take red; by warm; }
    theorem named: (exists c: colour. Warm(c)) -> not forall c: colour. not Warm(c) {
      assume h, none; obtain c: colour with w from h; by none(w);
    }
    relation Q(real);
    theorem onto: forall y. exists x. x - 1 = y { fix y; take y + 1; by linear; }
    theorem find: (forall x in N. Q(x) or not Q(x)) -> (exists x in N. Q(x)) when (exists x in N. Q(x)) {
      assume test; by rest_markov(test, onto);
    })");
  CHECK(file.at("some").axioms().at(0).name == "warm");
  CHECK(file.at("named").axioms().empty());
  CHECK(file.at("find").extensions().size() == 2);
  CHECK_THROWS_AS(file.at("warm"), std::out_of_range);
}

TEST_CASE("? shows the hypotheses and the goal") {
  CHECK(outcome_of("forall x in S. S(-x) {\n coinduction P with again; fix x; assume s;\n"
                   " obtain d with digit, rest from s; thus |-x| <= 1; ? }") ==
        "line 4, column 52: the goal is open\n  again: ∀x. S(x) → P(-x)\n  s: S(x)\n  _: |x| ≤ 1\n"
        "  digit: SD(d)\n  rest: S(2*x - d)\n  ⊢ ∃d. SD(d) ∧ P(2*(-x) - d)");
  CHECK(outcome_of("H or K by left ?;") == "line 2, column 28: the goal is open\n  ⊢ H");
}

TEST_CASE("an error has its place, keeps definitions folded, and shows the difference") {
  CHECK(outcome_of("forall x. S(x) -> S(-x) { fix x; assume s; by s; }") ==
        "line 2, column 59: this is not what is needed here\n  expected: S(-x)\n  found: S(x)\n"
        "  they differ in: -x against x\n  it does not follow that x = -x\n  false for: x = 1/2");
  CHECK(outcome_of("forall x. x < 1 -> x < 0;") ==
        "line 2, column 37: this does not follow by linear arithmetic: ∀x. x < 1 → x < 0\n"
        "  false for: x = 0");
  try {
    check_proofs("\r\n\rtheorem t: 0 = 0 by nothing;");
    FAIL("accepted");
  } catch (const text_error& error) {
    CHECK(error.line() == 3);
    CHECK(error.column() == 21);
  }
}

TEST_CASE("what is not a proof is refused, with the cause") {
  const std::pair<const char*, const char*> table[] = {
      {"forall x. x <= 0 or x >= 0;", "proves nothing that has content"},
      {"forall x. x <= 0 or x >= 0 { fix x; by search; }", "the search finds no proof"},
      {"S(5) { coinduction P with again; thus |5| <= 1; ? }", "does not follow"},
      {"S(5) { coinduction P with again; by again; }", "not what is needed"},
      {"S(5) by it;", "no hypothesis, theorem or axiom named it"},
      {"N(-1) { coinduction P with again; ? }", "must end in a coinductive predicate"},
      {"forall x in S. False { induction; ? }", "for an inductive I"},
      {"H { }", "the block ends before its goal is proved"},
      {"0 = 0 { by linear; by linear; }", "since the goal is proved"},
      {"H -> H and H { have a: H -> H { assume h; by h; } by h; }", "named h"},
      {"forall x, y. x = y { fix x, x; by reflexivity; }", "x is already in use"},
      {"(exists x. x > 0) -> forall y. y > 0 { assume h; obtain y with p from h; fix y; by p; }",
       "y is already in use"},
      {"H or K -> H { assume h; by cases h { case a by a; } }", "expected a case for K"},
      {"forall x. x--1\n = x;", "put a blank before a comment"},
      {"0.5 < 1;", "as a fraction"},
      {"forall x. 2·x = x;", "this character has no meaning"},
      {"0 <= 1 <= 2;", "a ≤ b ∧ b ≤ c"},
      {"0 = 0; sort c; axiom all: forall u, v: c. v = v;", "give u its own"},
      {"forall x. 0 <= x*x;", " x*x = -"},
      {"y = y;", "y is not declared"},
      {"conc(conc(H)) by ?;", "B strict"},
      {"H -> H { assume left; ? }", "'left' cannot be a name"},
      {"0 = 0; theorem it: 1 = 1;", "it is already in use"},
      {"0 = 0; axiom wrong: forall x. |x| <= 1;", "this axiom is false\n  false for: x = "},
      {"0 = 0; axiom sign: forall x. x <= 0 or x >= 0;", "must be nc"},
      {"0 = 0; import reals;", "imports must come first"},
  };
  for (const auto& [text, cause] : table) {
    const std::string error = outcome_of(text);
    INFO(std::string(text), " gives ", error);
    CHECK(error.starts_with("line 2, column "));
    CHECK(error.find(cause) != std::string::npos);
  }
}

TEST_CASE("imports are found beside the file, and read once") {
  const scratch_folder folder;
  folder.write("base.cfp", "import reals; theorem zero: N(0) by left linear;");
  folder.write("inner/one.cfp", R"(import "../base.cfp"; theorem one: N(1) by right zero;)");
  const proof_file file = check_proofs(
      R"(import "base.cfp"; import "inner/one.cfp"; theorem two: N(2) by right one;)", folder.path);
  CHECK(file.imported.size() == 2);
  CHECK(run(extract(file).link("two")) == spelled("2"));

  folder.write("loop.cfp", "\n import \"loop.cfp\";");
  CHECK(outcome(R"(import "loop.cfp";)", folder.path) ==
        "line 1, column 8: in loop.cfp: line 2, column 9: in loop.cfp: the file imports itself");
  CHECK(outcome(R"(import "absent";)", folder.path) == "line 1, column 8: in absent: no such file");
  CHECK(outcome(R"(import "inner";)", folder.path).ends_with("cannot be read as a file"));
}

TEST_CASE("encodings and line ends of a proof file do not matter") {
  CHECK(outcome("\xEF\xBB\xBF-- caf\xE9\rtheorem\tt:\xC2\xA0 0 ≤ 1;\r\n\x1A") == "accepted");
  std::string wide;
  for (const char16_t c : std::u16string_view(u"\uFEFF-- note\r\ntheorem t: ∀x. x ≤ |x|;")) {
    wide += {static_cast<char>(c & 0xFF), static_cast<char>(c >> 8)};
  }
  CHECK(outcome(wide) == "accepted");
  CHECK(outcome(wide + "x") == "the text is in UTF-16 but ends in the middle of a character");
  CHECK(outcome("theorem t: 2 \xD7 2 = 4;") ==
        "line 1, column 14: this byte is not UTF-8: save the file as UTF-8");
  CHECK(check_proofs("").theorems.empty());
}

TEST_CASE("a proof file past a limit is refused, with the limit") {
  CHECK(outcome(std::string(max_proof_text_size + 1, ' ')).ends_with("limit of 2097152 bytes"));
  CHECK(outcome_of("H " + repeated("{ have h: H ", 10'000)).ends_with("at most 300 deep"));
  CHECK(outcome_of("H by " + repeated("absurd(", 10'000)).ends_with("at most 300 deep"));
  CHECK(outcome_of(repeated("(", 10'000)).ends_with("at most 500 deep"));
  CHECK(outcome(repeated("import reals;", 5'001)).ends_with("at most 5000 declarations"));
}

TEST_CASE("work that would never end is refused") {
  std::string squares = "define a0 := 1" + std::string(1000, '0') + ";";
  for (int i = 0; i < 12; ++i) {
    const std::string last = "a" + std::to_string(i);
    squares += "define a" + std::to_string(i + 1) + " := ";
    squares.append(last).append("*").append(last) += ';';
  }
  CHECK(outcome(squares + "theorem t: a12 > 0;").ends_with("at most 262144 bits"));
  CHECK(outcome_of("SD(0) -> H { assume h; by cases h" + repeated(", h", 30) + " then linear; }")
            .ends_with("at most 200000 steps to check"));
}

TEST_CASE("a program uses the hypothesis and the lemma that its proof names") {
  const program::script programs = extract(check_proofs(R"(import reals;
    define Bit := 0 = 0 or 1 = 1;
    theorem first: Bit -> Bit -> Bit { assume p, q; by p; }
    theorem outer: Bit -> (Bit or Bit) -> Bit {
      assume p, q; by cases q { case _: Bit by p; case r: Bit by r; }
    }
    theorem h_lemma_of_a_script3: forall x in N. N(x + 1) { fix x; assume n; by right n; }
    theorem two: forall x in N. N(x + 2) { fix x; assume n; by right right n; }
    theorem three: N(0) -> N(3) { assume n; by two(h_lemma_of_a_script3(n)); })"));
  CHECK(run_with(programs.link("first"), "f (Left) (Right)") == spelled("Left"));
  CHECK(run_with(programs.link("outer"), "f (Left) Left(Right)") == spelled("Left"));
  CHECK(run_with(programs.link("three"), "f 0") == spelled("3"));
}

TEST_CASE("a long block takes no stack") {
  CHECK(outcome_of("H -> H { assume h;" + repeated(" have h by h;", 5'000) + " by h; }") ==
        "accepted");
}

TEST_CASE("a lemma is extracted once, under its name") {
  const proof_file file = check_proof_file(proofs_folder() / "arithmetic.cfp");
  const program::script programs = extract(file);
  CHECK(programs.at("average").body.has_free("quarter_sum"));
  CHECK(programs.at("average").body.size() < 20);
  CHECK(programs.at("quarter_sum").body.size() < 60);
  CHECK(program::parse_script(format(programs, type_aliases(file))) == programs);
}

TEST_CASE("the examples rest on linear arithmetic, and only stog on an axiom") {
  const proof_file file = check_proof_file(proofs_folder() / "round_trip.cfp");
  const std::pair<const char*, const char*> table[] = {
      {"gtos", "G ⊆ S₂"},
      {"gray_zero", "G(0)"},
      {"plain_digit", "D′ ⊆ D"},
      {"negate", "∀x ∈ S. S(-x)"},
      {"average", "∀x, y. S(x) → S(y) → S((x + y)/2)"},
      {"racing_average", "∀x, y. S₂(x) → S₂(y) → Races((x + y)/2)"}};
  for (const auto& [name, statement] : table) {
    CHECK(file.at(name).conclusion() == file.vocabulary.formula(statement));
    CHECK(file.at(name).axioms().empty());
  }
  CHECK(file.at("stog").conclusion() == file.vocabulary.formula("S ⊆ G"));
  REQUIRE(file.at("stog").axioms().size() == 1);
  CHECK(file.at("stog").axioms()[0].name == "archimedean");
}

}  // namespace logic_tests::proof_files
