/* One hour of dispatch for an area with a converter and a battery. The numbers are invented. */

#include <railwatt/railwatt.h>
#include <stdio.h>
#include <stdlib.h>

enum { STAGES = 4, SCENARIOS = 1 };

static void check(railwatt_error error) {
  if (error == RAILWATT_OK) return;
  fprintf(stderr, "%s\n", railwatt_error_message());
  exit(EXIT_FAILURE);
}

static railwatt_controller* set_up(void) {
  railwatt_grid* grid;
  railwatt_controller* controller;
  check(railwatt_grid_create(&grid));
  check(railwatt_grid_add_area(grid, "bern"));
  check(railwatt_grid_add_asset(grid, "converter", "link", "bern"));
  check(railwatt_grid_set(grid, "link.max_mw", 60));
  check(railwatt_grid_add_asset(grid, "battery", "store", "bern"));
  check(railwatt_grid_set(grid, "store.max_mwh", 5));
  check(railwatt_grid_set(grid, "store.power_mw", 10));
  check(railwatt_grid_set(grid, "store.initial_mwh", 0));
  check(railwatt_controller_create(grid, STAGES, SCENARIOS, NULL, &controller));
  railwatt_grid_destroy(grid);
  return controller;
}

int main(void) {
  const int64_t start = 1715608800; /* 2024-05-13 14:00 UTC */
  const double prices[] = {40, 50, 120, 110, 90, 80, 70};
  const double measured_mw[] = {30, 32, 35, 31};
  railwatt_controller* controller = set_up();
  railwatt_input price, load;
  railwatt_quantity power;
  check(railwatt_controller_find_input(controller, "link.import_price", &price));
  check(railwatt_controller_find_input(controller, "bern.motoring_mw", &load));
  check(railwatt_controller_find_quantity(controller, "link.power_mw", &power));

  for (int k = 0; k < 4; ++k) { /* railwatt allocates nothing in this loop */
    railwatt_outcome outcome;
    double mw;
    check(railwatt_controller_set_input(controller, load, measured_mw[k]));
    check(railwatt_controller_set_series(controller, price, RAILWATT_ALL_SCENARIOS, 0, &prices[k],
                                         STAGES));
    check(railwatt_controller_step(controller, start + 900 * k, &outcome));
    check(railwatt_controller_get_setpoint(controller, power, &mw));
    printf("%s: import %.1f MW\n", railwatt_status_name(outcome.status), mw);
  }
  railwatt_controller_destroy(controller);
  return 0;
}
