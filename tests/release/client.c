/* A program written for railwatt 0.1.0, which uses every call of that version's header.
 * The numbers are invented.
 *
 *   client begin SNAPSHOT    dispatches two instants, saves a snapshot, and solves some QPs
 *   client resume SNAPSHOT   restores the snapshot, and dispatches two more instants */

#include <railwatt/railwatt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { STAGES = 4, SCENARIOS = 2 };

static const int64_t start = 1715608800; /* 2024-05-13 14:00 UTC */

static void check(railwatt_error error) {
  if (error == RAILWATT_OK) return;
  fprintf(stderr, "%s\n", railwatt_error_message());
  exit(EXIT_FAILURE);
}

/* The plant and the battery come before the converter, so states that they gain will shift its. */
static railwatt_grid* describe_grid(void) {
  static const struct {
    const char* name;
    double value;
  } keys[] = {{"line.susceptance_mw_per_rad", 1000},
              {"line.limit_mw", 80},
              {"hydro.generation_max_mw", 10},
              {"hydro.generation_cost", 100},
              {"store.max_mwh", 8},
              {"store.power_mw", 4},
              {"store.initial_mwh", 1},
              {"store.throughput_cost", 1},
              {"link.max_mw", 60},
              {"link.ramp_mw", 50},
              {"link.import_price", 0},
              {"sun.available_mw", 3},
              {"west.braking_mw", 2},
              {"market.settlement_minutes", 60}};
  railwatt_grid* grid;
  check(railwatt_grid_create(&grid));
  check(railwatt_grid_add_area(grid, "east"));
  check(railwatt_grid_add_area(grid, "west"));
  check(railwatt_grid_add_line(grid, "line", "east", "west"));
  check(railwatt_grid_add_asset(grid, "plant", "hydro", "west"));
  check(railwatt_grid_add_asset(grid, "battery", "store", "west"));
  check(railwatt_grid_add_asset(grid, "converter", "link", "east"));
  check(railwatt_grid_add_asset(grid, "renewable", "sun", "east"));
  for (size_t k = 0; k < sizeof keys / sizeof *keys; ++k)
    check(railwatt_grid_set(grid, keys[k].name, keys[k].value));
  check(railwatt_grid_set_text(grid, "network.reference", "west"));
  check(railwatt_grid_set_uncertain(grid, "link.import_price"));
  return grid;
}

static railwatt_controller* create_controller(void) {
  const double probabilities[SCENARIOS] = {0.75, 0.25};
  railwatt_settings settings = railwatt_default_settings();
  railwatt_grid* grid = describe_grid();
  railwatt_controller* controller;
  size_t bytes = 0;
  settings.tolerance = 1e-7;
  settings.method = RAILWATT_METHOD_CENTRAL;
  check(railwatt_controller_memory(grid, STAGES, SCENARIOS, &settings, &bytes));
  check(railwatt_controller_create(grid, STAGES, SCENARIOS, &settings, &controller));
  check(railwatt_controller_set_probabilities(controller, probabilities, SCENARIOS));
  railwatt_grid_destroy(grid);
  printf("threads %d, memory is %s\n", settings.threads, bytes > 0 ? "known" : "unknown");
  return controller;
}

static railwatt_state find_state(const railwatt_controller* controller, const char* name) {
  railwatt_state state;
  check(railwatt_controller_find_state(controller, name, &state));
  return state;
}

static void print_states(const railwatt_controller* controller) {
  static const char* const names[] = {"store.energy_mwh", "link.previous_mw", "link.delivered_mwh"};
  for (int k = 0; k < 3; ++k) {
    double value;
    check(railwatt_controller_get_state(controller, find_state(controller, names[k]), &value));
    printf("%s %.3f\n", names[k], value);
  }
}

static void dispatch(railwatt_controller* controller, int instant, double load_mw) {
  static const double prices[] = {40, 50, 130, 120, 110, 90, 80};
  const double later_load_mw[STAGES - 1] = {40, 42, 44};
  railwatt_input price, load;
  railwatt_quantity power;
  railwatt_outcome outcome;
  double now_mw, later_mw;
  check(railwatt_controller_find_input(controller, "link.import_price", &price));
  check(railwatt_controller_find_input(controller, "west.motoring_mw", &load));
  check(railwatt_controller_find_quantity(controller, "link.power_mw", &power));
  check(railwatt_controller_set_series(controller, price, RAILWATT_ALL_SCENARIOS, 0,
                                       &prices[instant], STAGES));
  check(railwatt_controller_set_input(controller, load, 30));
  check(railwatt_controller_set_series(controller, load, RAILWATT_ALL_SCENARIOS, 0, &load_mw, 1));
  check(railwatt_controller_set_series(controller, load, 1, 1, later_load_mw, STAGES - 1));

  check(railwatt_controller_step(controller, start + 900 * instant, &outcome));
  check(railwatt_controller_get_setpoint(controller, power, &now_mw));
  check(railwatt_controller_get_planned(controller, power, 1, 1, &later_mw));
  printf("%s at %.3f EUR: %.3f MW, then %.3f MW\n", railwatt_status_name(outcome.status),
         outcome.objective_eur, now_mw, later_mw);
  for (int k = 0; k < outcome.relaxations; ++k) {
    railwatt_relaxation found;
    check(railwatt_controller_get_relaxation(controller, k, &found));
    printf("%s of %s gives way by %.3f %s after %d s, with probability %.3f, applied %d\n",
           found.constraint, found.id, found.size, found.unit, (int)(found.time - start),
           found.probability, found.applied);
  }
}

/* Minimises x^2 + 2 y^2 subject to x + y = 60, and then 90. */
static void solve_qps(void) {
  const int starts[] = {0, 1, 2}, p_rows[] = {0, 1}, a_rows[] = {0, 0};
  const double p[] = {2, 4}, a[] = {1, 1}, sums[] = {60, 90}, guess[] = {50, 40};
  const railwatt_qp_pattern pattern = {2, 1, starts, p_rows, starts, a_rows};
  const railwatt_qp_values values = {p, NULL, a, &sums[0], &sums[0], NULL, NULL};
  const railwatt_qp_values change = {NULL, NULL, NULL, &sums[1], &sums[1], NULL, NULL};
  railwatt_qp* qp;
  check(railwatt_qp_create(&pattern, &values, NULL, &qp));
  for (int k = 0; k < 2; ++k) {
    railwatt_qp_solution found;
    check(railwatt_qp_solve(qp, &found));
    printf("%s %.3f at %.3f %.3f, multipliers %.3f %.3f\n", railwatt_status_name(found.status),
           found.objective, found.x[0], found.x[1], found.y[0], found.z[0]);
    check(railwatt_qp_update(qp, &change));
    check(railwatt_qp_warm_start(qp, guess, NULL));
  }
  railwatt_qp_destroy(qp);
}

static void begin(railwatt_controller* controller, FILE* file) {
  const size_t size = railwatt_controller_snapshot_size(controller);
  void* snapshot = malloc(size);
  check(railwatt_controller_set_state(controller, find_state(controller, "store.energy_mwh"), 0.5));
  dispatch(controller, 0, 30);
  dispatch(controller, 1, 34);
  print_states(controller);
  check(railwatt_controller_save(controller, snapshot, size));
  fwrite(snapshot, 1, size, file);
  free(snapshot);
  solve_qps();
}

static void resume(railwatt_controller* controller, FILE* file) {
  static char snapshot[1 << 20];
  railwatt_outcome outcome;
  check(
      railwatt_controller_restore(controller, snapshot, fread(snapshot, 1, sizeof snapshot, file)));
  print_states(controller);
  printf("a repeated instant gives error %d\n",
         (int)railwatt_controller_step(controller, start + 900, &outcome));
  dispatch(controller, 2, 36);
  dispatch(controller, 3, 90); /* more than all sources have */
  print_states(controller);
}

int main(int argc, char** argv) {
  const int begins = argc == 3 && strcmp(argv[1], "begin") == 0;
  FILE* file = argc == 3 ? fopen(argv[2], begins ? "wb" : "rb") : NULL;
  if (file == NULL) return EXIT_FAILURE;
  fprintf(stderr, "railwatt %s\n", railwatt_version());
  railwatt_controller* controller = create_controller();
  (begins ? begin : resume)(controller, file);
  railwatt_controller_destroy(controller);
  return fclose(file) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
