#include "model/formulation/program.hpp"

#include <fmt/core.h>

#include <set>
#include <utility>

#include "model/formulation/security_formulation.hpp"
#include "model/network/topology.hpp"

namespace railwatt {
namespace {

/// The network's part of a program. Areas that it holds together share their angles and flows.
class AngleNetwork {
 public:
  explicit AngleNetwork(QpBuilder& builder)
      : builder_(builder),
        grid_(builder.grid()),
        angles_(grid_.areas.size()),
        flows_(grid_.lines.size()) {}

  void add_area(int area, double rho) {
    std::set<int> held{area};
    for (int k = 0; k < std::ssize(grid_.lines); ++k) {
      const Line& line = grid_.lines[k];
      if (line.from != area && line.to != area) continue;
      held.insert({line.from, line.to});
      builder_.add_squares(flow(k), grid_.costs.regularization);
      builder_.add_coefficient(builder_.balance(area), flow(k), line.from == area ? -1 : 1);
      if (line.from == area) add_loss(line, flow(k));
    }
    for (const int owner : held)
      builder_.add_squares(angle(owner), grid_.costs.regularization + rho);
  }

  void fix_reference_angles() {
    ReferenceAreas references(grid_, builder_.stages());
    references.find(builder_.step().fan);
    for (const Area& area : grid_.areas) {
      builder_.set_bounds(angle(area.area), [&](const ScenarioNode& at) {
        return references.angle_range(area.area, at.stage());
      });
    }
  }

  [[nodiscard]] const std::vector<Variables>& flows() const { return flows_; }
  [[nodiscard]] const std::vector<Variables>& angles() const { return angles_; }

 private:
  static Label line_label(const Line& line, std::string_view what) {
    return {Line::kind, line.id, what, line.from, true};
  }

  const Variables& angle(int area) {
    Variables& angle = angles_[area];
    if (!angle)
      angle = builder_.add_variables(label(grid_.areas[area], "angle_rad"), builder_.each_stage());
    return angle;
  }

  const Variables& flow(int index) {
    Variables& flow = flows_[index];
    if (flow) return flow;
    const Line& line = grid_.lines[index];
    const Constraints law =
        builder_.add_equations(line_label(line, "power_flow"), builder_.each_stage());
    for (const int end : {line.from, line.to}) {
      const double slope = (end == line.from ? -1 : 1) * line.susceptance(grid_.network);
      builder_.add_varying_coefficient(
          law, angle(end), [&](const ScenarioNode& at) { return line.conducts(at) ? slope : 0; });
    }
    flow = builder_.add_variables(line_label(line, "flow_mw"), builder_.each_stage());
    builder_.add_coefficient(law, flow, 1);
    builder_.set_bounds(flow, [&](const ScenarioNode& at) {
      return Bounds{-line.rating_mw(at), line.rating_mw(at)};
    });
    return flow;
  }

  /// The loss lies above each of its tangents.
  void add_loss(const Line& line, const Variables& flow) {
    const Network& network = grid_.network;
    const Variables loss =
        builder_.add_variables(line_label(line, "loss_mw"), builder_.each_stage());
    builder_.set_cost(loss, CostPart::losses,
                      [&](const ScenarioNode&) { return Cost::smooth(network.loss_price); });
    for (int k = 0; k < (line.resistance_ohm > 0 ? network.loss_cuts : 1); ++k) {
      const auto tangent = [&](const ScenarioNode& at) {
        return line.tangent(network, line.rating_mw(at), k);
      };
      const std::string what = fmt::format("loss_cut_{}", k);
      const Expression cut = builder_.add_expression(line_label(line, what), builder_.each_stage());
      builder_.add_coefficient(cut.rows, loss, 1);
      builder_.add_varying_coefficient(cut.rows, flow,
                                       [&](const ScenarioNode& at) { return -tangent(at).slope; });
      builder_.set_bounds(cut.value, [&](const ScenarioNode& at) {
        return Bounds{tangent(at).intercept_mw, infinity};
      });
    }
  }

  QpBuilder& builder_;
  const Grid& grid_;
  std::vector<Variables> angles_;
  std::vector<Variables> flows_;
};

}  // namespace

Program whole_program(const StepData& step, const ContingencyRows* contingencies) {
  QpBuilder builder(step);
  builder.formulate_items();
  AngleNetwork network(builder);
  for (const Area& area : step.grid.areas) network.add_area(area.area, 0);
  network.fix_reference_angles();
  SecurityFormulation(contingencies).formulate(builder, [&](int line) {
    return network.flows()[line];
  });
  return std::move(builder).finish();
}

LocalProgram local_program(const StepData& step, int area, double rho) {
  QpBuilder builder(step);
  for_each_asset(step.grid, [&](const auto& asset) {
    if (asset.area == area) asset.formulate(builder);
  });
  AngleNetwork network(builder);
  network.add_area(area, rho);
  LocalProgram program{std::move(builder).finish()};
  for (const Variables& angle : network.angles())
    program.angles.push_back(angle ? program.columns[angle.first].whole : -1);
  return program;
}

}  // namespace railwatt
