#include "model/nested/program.hpp"

#include <fmt/core.h>

#include <set>
#include <utility>

#include "model/nested/area_terms.hpp"

namespace railwatt::paper {
namespace {

/// Puts areas into one program. Those that it holds together share their angles and flows.
class Assembly {
 public:
  Assembly(const Grid& grid, const Fan& fan, const State& state)
      : builder_(fan.scenarios()),
        terms_{grid, fan, state, builder_, program_.quantities, {}},
        flows_(grid.lines.size()) {
    program_.angles.resize(grid.areas.size());
    program_.balances.resize(grid.areas.size());
  }

  void add_area(int area, double rho) {
    const Grid& grid = terms_.grid;
    add_balance(area);
    for_each_asset(grid, [&](const auto& asset) {
      if (asset.area == area) add_terms(terms_, asset);
    });
    std::set<int> held{area};
    for (int e = 0; e < std::ssize(grid.lines); ++e) {
      const Line& line = grid.lines[e];
      if (line.from != area && line.to != area) continue;
      held.insert({line.from, line.to});
      connect(flow(e), line.from == area ? -1 : 1);
      if (line.from == area) add_loss(line, flow(e));
    }
    for (const int owner : held)
      builder_.add_squares(grid.costs.regularization + rho, angle(owner));
  }

  void fix_reference_angle() {
    const Block reference = angle(terms_.grid.network.reference);
    terms_.for_each_node([&](int t, int m) { builder_.bound(reference(t, m), 0, 0); });
  }

  Program finish() && {
    program_.problem = builder_.problem();
    program_.names = builder_.names();
    return std::move(program_);
  }

 private:
  void add_balance(int index) {
    const Area& area = terms_.grid.areas[index];
    terms_.balance = {static_cast<int>(builder_.names().rows.size()), terms_.fan.stages()};
    program_.balances[index] = terms_.balance;
    terms_.for_each_node([&](int t, int m) {
      builder_.add_equation({area, "balance", t, m}, {}, terms_.fan(area.motoring_mw, t, m));
    });
  }

  Block angle(int area) {
    Block& block = program_.angles[area];
    if (!block)
      block = builder_.add_variables(terms_.grid.areas[area], "angle_rad", terms_.fan.stages());
    return block;
  }

  Block flow(int index) {
    Block& block = flows_[index];
    if (block) return block;
    const Line& line = terms_.grid.lines[index];
    const Block from = angle(line.from);
    const Block to = angle(line.to);
    const double b = line.susceptance_mw_per_rad;
    block = builder_.add_variables(line, "flow_mw", terms_.fan.stages());
    terms_.for_each_node([&](int t, int m) {
      builder_.bound(block(t, m), -line.limit_mw, line.limit_mw);
      builder_.add_equation({line, "power_flow", t, m},
                            {{1, block(t, m)}, {-b, from(t, m)}, {b, to(t, m)}}, 0);
    });
    return block;
  }

  void connect(Block flow, double sign) {
    builder_.add_squares(terms_.grid.costs.regularization, flow);
    terms_.for_each_node(
        [&](int t, int m) { builder_.add_term(terms_.balance(t, m), {sign, flow(t, m)}); });
  }

  /// The loss lies above the tangents to R p²/V², which touch at evenly spaced flows.
  void add_loss(const Line& line, Block flow) {
    const Network& network = terms_.grid.network;
    const double curvature = line.resistance_ohm / (network.voltage_kv * network.voltage_kv);
    const int cuts = curvature > 0 ? network.loss_cuts : 1;
    const Block loss = terms_.add_variables(line, "loss_mw", terms_.fan.stages());
    terms_.for_each_node([&](int t, int m) {
      builder_.add_cost(loss(t, m), network.loss_price * terms_.hours(m));
      for (int k = 0; k < cuts; ++k) {
        const double touch = cuts > 1 ? line.limit_mw * (2 * k + 1 - cuts) / (cuts - 1) : 0;
        builder_.add_row({line, fmt::format("loss_cut_{}", k), t, m}, -curvature * touch * touch,
                         {{1, loss(t, m)}, {-2 * curvature * touch, flow(t, m)}}, engine::infinity);
      }
    });
  }

  Program program_;
  ProgramBuilder builder_;
  AreaTerms terms_;
  std::vector<Block> flows_;
};

}  // namespace

Program whole_program(const Grid& grid, const Fan& fan, const State& state) {
  Assembly assembly(grid, fan, state);
  for (int area = 0; area < std::ssize(grid.areas); ++area) assembly.add_area(area, 0);
  assembly.fix_reference_angle();
  return std::move(assembly).finish();
}

Program local_program(const Grid& grid, const Fan& fan, const State& state, int area, double rho) {
  Assembly assembly(grid, fan, state);
  assembly.add_area(area, rho);
  return std::move(assembly).finish();
}

}  // namespace railwatt::paper
