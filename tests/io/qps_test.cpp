#include <doctest/doctest.h>

#include <algorithm>
#include <random>
#include <string>
#include <vector>

#include "engine/settings.hpp"
#include "io/qps/reader.hpp"
#include "io/qps/writer.hpp"
#include "model/error.hpp"
#include "tests/support/folders.hpp"

namespace railwatt {
namespace {

using doctest::Contains;
using engine::infinity;
using Vector = std::vector<double>;

const std::string sample = R"(* every kind of row and bound
NAME sample
ROWS
 N cost
 L below
 G above
 E up
 E down
 N spare
COLUMNS
 a cost 1.5 below 2
 a above -1D1
 b up +3 down .5
 c cost -1
 d spare 1
 e cost 0
 f cost 0
 g cost 0
RHS
 RHS cost 7 below 4
 above 1 up 2
 RHS down 3
RANGES
 R below -1 above -2
 R up 5 down -5
BOUNDS
 UP B a 4
 UP B b -1
 FX B c 2
 FR B d
 MI e
 UP B f -2
 LO B f -3
 LO g -1e30
 PL B g
QUADOBJ
 a a 2
 b a 1
 b b 4
ENDATA
)";

std::string with(const std::string& old_text, const std::string& new_text) {
  std::string text = sample;
  return text.replace(text.find(old_text), old_text.size(), new_text);
}

QpsFile parse(const std::string& text) {
  return parse_qps(text, "t.qps");
}

void check_same(const qp::Problem& one, const qp::Problem& other) {
  for (const auto part : {&qp::Problem::q, &qp::Problem::row_lower, &qp::Problem::row_upper,
                          &qp::Problem::lower, &qp::Problem::upper})
    CHECK(one.*part == other.*part);
  for (const auto part : {&qp::Problem::p, &qp::Problem::a}) {
    CHECK((one.*part).starts == (other.*part).starts);
    CHECK((one.*part).indices == (other.*part).indices);
    CHECK((one.*part).values == (other.*part).values);
  }
  CHECK(one.constant == other.constant);
}

TEST_CASE("qps: ranges, bounds and the constant follow the format's conventions") {
  const QpsFile file = parse(sample);
  const qp::Problem& problem = file.problem;
  CHECK(file.names.rows == std::vector<std::string>{"below", "above", "up", "down", "spare"});
  CHECK(problem.row_lower == Vector{3, 1, 2, -2, -infinity});
  CHECK(problem.row_upper == Vector{4, 3, 7, 3, infinity});
  CHECK(problem.lower == Vector{0, -infinity, 2, -infinity, -infinity, -3, -infinity});
  CHECK(problem.upper == Vector{4, -1, 2, infinity, infinity, -2, infinity});
  CHECK(problem.q == Vector{1.5, 0, -1, 0, 0, 0, 0});
  CHECK(problem.constant == -7);
  CHECK(problem.a.values == Vector{2, -10, 3, 0.5, 1});
  CHECK(problem.p.values == Vector{2, 1, 4});
  CHECK(problem.p.indices == std::vector{0, 0, 1});
  REQUIRE(file.warnings.size() == 1);
  CHECK(file.warnings[0].starts_with("t.qps:28: variable \"b\" has a negative upper bound"));
}

TEST_CASE("qps: other spellings give the same problem") {
  std::string dos;
  for (const char c : sample) dos += c == '\n' ? " \r\n\r\n" : std::string(1, c == ' ' ? '\t' : c);
  for (const std::string& text : {dos,
                                  with("QUADOBJ\n", "QMATRIX\n a b 1\n"),
                                  with("QUADOBJ", "QSECTION cost"),
                                  with("NAME sample\n", ""),
                                  with("NAME sample", "NAME\n sample"),
                                  with(" RHS down", "RHS down"),
                                  with("ROWS", "OBJSENSE MIN\nrows"),
                                  with("RANGES", " OTHER up 9\nRANGES"),
                                  with(" FR B d", " FR d 0 $ a comment"),
                                  with("above -1D1", "above -1D1 $note on a row with many words"),
                                  with("a 4", "a 4 $four"),
                                  with("G above", "G above *limit"),
                                  with("ROWS", "# a note\nROWS\n *another"),
                                  with("below 2\n a above", "below 2 above"),
                                  with(" e cost 0", " e"),
                                  with("-1e30", "-1.79769313486232e+308"),
                                  with("f cost 0", "f cost 1e-400"),
                                  with(" RHS down 3", " RHS down 3 down 3"),
                                  with("ENDATA", "SOS\nENDATA"),
                                  with(" N spare", "LAZYCONS\n N spare"),
                                  with("QUADOBJ\n", "QCMATRIX cost\n a b 1\n"),
                                  with("QUADOBJ", "ENDATA\nNAME sample\nQUADOBJ"),
                                  with("QUADOBJ", "ENDATA\n\nQUADOBJ"),
                                  "*SENSE:Minimize\n" + sample,
                                  "*SENSE:Maximize\nOBJSENSE MIN\n" + sample,
                                  sample + "\x1a"}) {
    CAPTURE(text);
    check_same(parse(text).problem, parse(sample).problem);
  }
}

TEST_CASE("qps: what is ignored or taken on trust gets a warning") {
  const auto warned = [](const std::string& text, const char* message) {
    const QpsFile file = parse(text);
    CAPTURE(message);
    CHECK(
        std::ranges::any_of(file.warnings, [&](auto& line) { return line.starts_with(message); }));
    return file;
  };
  warned(sample + "* fine\nBOUNDS\n UP B a 1\n", "t.qps:42: the text after ENDATA is ignored");
  warned(sample + "NAME other\n", "t.qps:41: the text after ENDATA is ignored");
  warned(with(" RHS down 3", " RHS down 3 spare 1"), "t.qps:22: row \"spare\" is of type N");
  warned(with("R below -1", "R cost 1 \n R below -1"), "t.qps:24: row \"cost\" is of type N");
  CHECK(warned(with("UP B b -1", "UP B a 5"), "t.qps:28: this replaces").problem.upper[0] == 5);
  CHECK(warned("*SENSE:Maximize\n" + sample, "t.qps:1: the objective is maximised").maximises);
  CHECK(warned(with("FX B c", "FX B z"), "t.qps:29: variable \"z\" is not").problem.lower[7] == 2);
  CHECK(warned(with(" b b 4", " z z 4"), "t.qps:39: variable \"z\" is not").problem.p.indices ==
        std::vector{0, 0, 7});
  CHECK(parse(sample + "* fine\n\n").warnings.size() == 1);
}

TEST_CASE("qps: a declared name may begin with the mark of a comment") {
  const QpsFile file = parse("ROWS\n N c\n L $r\nCOLUMNS\n $x c 1 $r 2 $note\nENDATA\n");
  CHECK(file.problem.a.values == Vector{2});
}

TEST_CASE("qps: OBJSENSE turns the objective round, and OBJNAME chooses it") {
  for (const char* header : {"OBJSENSE\n    MAX\nROWS", "OBJSENSE MAXIMIZE\nROWS"}) {
    const QpsFile file = parse(with("ROWS", header));
    CHECK(file.maximises);
    CHECK(file.problem.q[0] == -1.5);
    CHECK(file.problem.constant == 7);
    CHECK(file.problem.p.values == Vector{-2, -1, -4});
  }
  CHECK(parse(with("ROWS", "OBJNAME spare\nROWS")).problem.q == Vector{0, 0, 0, 1, 0, 0, 0});
}

TEST_CASE("qps: names in fixed form may hold blanks") {
  const QpsFile file = parse(R"(NAME          TWO WORDS
ROWS
 N  COST
 G  ROW 1
COLUMNS
    X 1       COST                1.   ROW 1               2.
RHS
              ROW 1               3.
BOUNDS
 UP BND 1     X 1                 4.
ENDATA)");
  CHECK(file.names.variables[0] == "X 1");
  CHECK(file.problem.a.values == Vector{2});
  CHECK(file.problem.row_lower == Vector{3});
  CHECK(file.problem.upper == Vector{4});
}

TEST_CASE("qps: a fault is named with its line") {
  const auto refused = [](const std::string& text, const char* message) {
    CHECK_THROWS_WITH_AS((void)parse(text), Contains(message), InputError);
  };
  refused(with(" c cost", " M 'MARKER' 'INTORG'\n c cost"), "t.qps:15: variable \"c\" is integer");
  refused(with("FR B d", "BV B d"), ":30: variable \"d\" is integer");
  refused(with("FR B d", "SC B d 3"), ":30: variable \"d\" is semi-continuous");
  refused(with("b up", "b upp"), ":13: row \"upp\" is not declared");
  refused(with("UP B a 4", "UP B a"), ":27: expected a value");
  refused(with("1.5", "1,5"), ":11: expected a number");
  refused(with("1.5", "nan"), ":11: expected a number");
  refused(with("1.5", "inf"), ":11: the coefficient");
  refused(with("f -3", "f -1"),
          ":33: variable \"f\" has the lower bound -1 and the upper bound -2");
  refused(with(" b b 4", " a b 1"), ":39: the entry of \"b\" and \"a\" was given in line 38");
  refused(with("E down", "E up"), ":8: row \"up\" is declared twice");
  refused(with("QUADOBJ", "QCMATRIX up"), ":36: row \"up\" is quadratic");
  refused(with("ENDATA", "SOS\n S1 set 1\nENDATA"), ":41: SOS is not supported");
  refused(with(" RHS down 3", " RHS down 3 down 4"), ":22: row \"down\" has another value");
  refused(with("1.5", "1e400"), ":11: the coefficient");
  refused(with("RANGES", "RANGERS"), ":23: unknown section");
  refused(with("ENDATA\n", ""), ":39: the file ends without ENDATA");
  refused("", ":1: the file ends without ENDATA");
  refused("time,price\n", ":1: expected a section");
}

TEST_CASE("qps: what is written reads back exactly") {
  QpsFile file = parse(sample);
  file.problem.q[1] = 0.1 + 0.2;
  file.names.variables[0] = "a b%";
  file.names.rows[0] = "cost";
  const QpsFile back = parse(qps_text(file.problem, file.names, "round trip"));
  check_same(back.problem, file.problem);
  CHECK(back.names.variables[0] == "a%20b%25");
  CHECK(back.warnings.empty());
}

TEST_CASE("qps: form feeds and vertical tabs are blanks") {
  const QpsFile file = parse("\f\nROWS\n N c\n L r\nCOLUMNS\n\vx c\f3 \f r\v\v2\f\n\f\nENDATA\n");
  CHECK(file.problem.q == Vector{3});
  CHECK(file.problem.a.values == Vector{2});
}

TEST_CASE("qps: a damaged file is refused or gives a problem that is well formed") {
  const std::vector<std::string> words{" ",   "\n",  "RHS", "inf", "-inf", "1e400",     "-",
                                       " a ", " FR", "$",   "*",   "9e30", "\nBOUNDS\n"};
  std::mt19937 random(1);  // NOLINT(bugprone-random-generator-seed): tests repeat
  int read = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    std::string text = sample;
    for (int edit = 0; edit <= trial % 3; ++edit) {
      const std::size_t at = random() % text.size();
      const std::size_t count = random() % 4;
      text.replace(at, count, words[random() % words.size()]);
    }
    CAPTURE(text);
    try {
      qp::Problem problem = parse(text).problem;
      ++read;
      CHECK_NOTHROW((void)qp::checked(qp::without_objective(problem)));
    } catch (const InputError& error) {
      CHECK(std::string(error.what()).starts_with("t.qps:"));
    }
  }
  CHECK(read > 50);
}

TEST_CASE("qps: a published file with blanks in its names" *
          doctest::skip(test::shared_is_absent())) {
  const QpsFile file = read_qps(test::shared_path("data/maros-meszaros/QFORPLAN.QPS.gz"));
  CHECK(file.problem.variables() == 421);
  CHECK(file.problem.rows() == 161);
  CHECK(file.problem.a.nonzeros() == 4563);
}

}  // namespace
}  // namespace railwatt
