/* railwatt's C interface: the dispatch controller and the general QP solver.
 *
 * No function throws or prints. One that returns an error has changed nothing. Every argument is
 * copied, so none need outlive its call. Separate handles may be used in separate threads, and one
 * handle by one thread at a time. Units are MW, MWh, EUR and radians; a stage is 15 minutes. */

#ifndef RAILWATT_RAILWATT_H
#define RAILWATT_RAILWATT_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* ---- Errors, statuses and settings ---- */

typedef enum railwatt_error {
  RAILWATT_OK = 0,
  RAILWATT_ERROR_INPUT = 1, /* a fault in what the caller gave */
  RAILWATT_ERROR_MEMORY = 2,
  RAILWATT_ERROR_INTERNAL = 3
} railwatt_error;

/* The cause of the calling thread's last error. It holds until that thread's next one. */
const char* railwatt_error_message(void);

/* Such as "0.2.0". */
const char* railwatt_version(void);

/* How a solve ended. None of these is an error. */
typedef enum railwatt_status {
  RAILWATT_OPTIMAL = 0,
  RAILWATT_STOPPED = 1,    /* at the iteration or time limit */
  RAILWATT_RELAXED = 2,    /* controller only: constraints had to give way */
  RAILWATT_INFEASIBLE = 3, /* QP only */
  RAILWATT_UNBOUNDED = 4   /* QP only */
} railwatt_status;

/* Such as "optimal". */
const char* railwatt_status_name(railwatt_status status);

enum { RAILWATT_METHOD_AREAS = 0, RAILWATT_METHOD_CENTRAL = 1 };

/* Start from railwatt_default_settings(). Where settings are asked for, NULL stands for those. */
typedef struct railwatt_settings {
  double tolerance;    /* relative accuracy of the objective */
  double time_limit_s; /* of one solve; none by default */
  int max_iterations;  /* of one solve: caps its work, whatever the speed of the machine */
  int threads;         /* 1 by default; 0 takes one for each core. The core build has only 1 */
  int method;          /* controller only */
} railwatt_settings;

railwatt_settings railwatt_default_settings(void);

/* ---- The grid. Kinds, keys and defaults are those of a case file. ---- */

typedef struct railwatt_grid railwatt_grid;

railwatt_error railwatt_grid_create(railwatt_grid** grid);
/* Like every destroy function, it accepts NULL. */
void railwatt_grid_destroy(railwatt_grid* grid);

railwatt_error railwatt_grid_add_area(railwatt_grid* grid, const char* id);
railwatt_error railwatt_grid_add_line(railwatt_grid* grid, const char* id, const char* from,
                                      const char* to);
/* `kind` is "converter", "battery", "plant" or "renewable", or, with NULL as its area, "reservoir",
 * "reserve" or "balance_group". */
railwatt_error railwatt_grid_add_asset(railwatt_grid* grid, const char* kind, const char* id,
                                       const char* area);

/* Sets "<id>.<key>", or a setting such as "market.gate_closure_minutes". A series gets this value
 * until a controller is given others. An optional series exists only once it is set here; a
 * required one may be left to the controller. "solver.zones" is the command line's --zones.
 * "security.capacity" is the number of N-1 rows that a controller sets aside. */
railwatt_error railwatt_grid_set(railwatt_grid* grid, const char* name, double value);
/* Sets a key whose value is a word or an id, such as "costs.billing" or "<plant>.reservoir". The
 * ids of a list such as "<reserve>.providers" are separated by commas. */
railwatt_error railwatt_grid_set_text(railwatt_grid* grid, const char* name, const char* text);
/* Lets a series differ between scenarios, as motoring_mw, braking_mw and available_mw always may.
 */
railwatt_error railwatt_grid_set_uncertain(railwatt_grid* grid, const char* name);

/* ---- The controller. On one thread, no call that succeeds allocates, except create. ---- */

typedef struct railwatt_controller railwatt_controller;

/* An upper bound on the heap that a controller takes at any moment, its creation included. */
railwatt_error railwatt_controller_memory(const railwatt_grid* grid, int stages, int scenarios,
                                          const railwatt_settings* settings, size_t* bytes);
/* Checks the grid as a whole and copies it. The scenarios start equally likely. */
railwatt_error railwatt_controller_create(const railwatt_grid* grid, int stages, int scenarios,
                                          const railwatt_settings* settings,
                                          railwatt_controller** controller);
void railwatt_controller_destroy(railwatt_controller* controller);

/* Look names up once. The results hold for every controller made from the same grid. */
typedef struct railwatt_input {
  int index;
} railwatt_input; /* a series, such as "bern.motoring_mw" */
typedef struct railwatt_state {
  int index;
} railwatt_state; /* a battery's energy_mwh, or a converter's previous_mw or delivered_mwh */
typedef struct railwatt_quantity {
  int index;
} railwatt_quantity; /* a column of the results, such as "kerzers.power_mw" */

railwatt_error railwatt_controller_find_input(const railwatt_controller* controller,
                                              const char* name, railwatt_input* input);
railwatt_error railwatt_controller_find_state(const railwatt_controller* controller,
                                              const char* name, railwatt_state* state);
railwatt_error railwatt_controller_find_quantity(const railwatt_controller* controller,
                                                 const char* name, railwatt_quantity* quantity);

enum { RAILWATT_ALL_SCENARIOS = -1 };

/* Gives an input one value in all stages and scenarios: a measurement, with the forecast that it
 * persists. Inputs keep their values from step to step, and are not shifted in time. */
railwatt_error railwatt_controller_set_input(railwatt_controller* controller, railwatt_input input,
                                             double value);
/* Gives an input `count` values from `first_stage` on, in one scenario or in all. Stage 0 is the
 * instant of the step, and must be the same in all scenarios. schedule_mw also has three stages
 * before and after the horizon, for settlement periods that overhang it. */
railwatt_error railwatt_controller_set_series(railwatt_controller* controller, railwatt_input input,
                                              int scenario, int first_stage, const double* values,
                                              int count);
/* Gives a measured input all its stages and scenarios, as scenarios.method = "history" does.
 * `forecast` has a value for each stage. `errors` has measurement minus forecast for the last
 * `count` quarter-hours, oldest first, with NaN in a gap. The last error is that of stage 0, or
 * with a `delay` of 1 that of the quarter-hour before. Inputs with the same count and delay replay
 * the same stretches of the past. Several scenarios need more than a day of errors. */
railwatt_error railwatt_controller_set_history(railwatt_controller* controller,
                                               railwatt_input input, const double* forecast,
                                               const double* errors, int count, int delay);
/* One for each scenario. They must be positive and sum to 1 within 0.001. */
railwatt_error railwatt_controller_set_probabilities(railwatt_controller* controller,
                                                     const double* probabilities, int count);

/* Each step advances the states as if its set-points were followed; a measurement overrides that.
 * A converter's states read NaN while they are unknown. */
railwatt_error railwatt_controller_set_state(railwatt_controller* controller, railwatt_state state,
                                             double value);
railwatt_error railwatt_controller_get_state(const railwatt_controller* controller,
                                             railwatt_state state, double* value);

typedef struct railwatt_outcome {
  railwatt_status status;
  int iterations;
  int factorisations;
  int relaxations;
  double objective_eur; /* expected cost over the horizon */
  double solve_seconds;
} railwatt_outcome;

/* Decides the quarter-hour that starts at `time`, in seconds since 1970 UTC, which must be later
 * than the last step's. Whatever the status, the set-points are balanced and within all asset and
 * line limits. After skipped instants, converter states that were not measured become unknown. */
railwatt_error railwatt_controller_step(railwatt_controller* controller, int64_t time,
                                        railwatt_outcome* outcome);

/* What the last step decided for its own quarter-hour. */
railwatt_error railwatt_controller_get_setpoint(const railwatt_controller* controller,
                                                railwatt_quantity quantity, double* value);
/* What it planned for any stage and scenario. */
railwatt_error railwatt_controller_get_planned(const railwatt_controller* controller,
                                               railwatt_quantity quantity, int scenario, int stage,
                                               double* value);

/* A constraint that gave way. The strings last as long as the controller. */
typedef struct railwatt_relaxation {
  const char* constraint; /* terminal_energy, battery_energy, market_energy, ramp or load */
  const char* id;
  const char* unit;
  int64_t time;
  double size;        /* value minus bound in the worst scenario */
  double probability; /* of the scenarios in which it gives way */
  int applied;        /* 1 if the set-points make it a fact, 0 if it is only foreseen */
} railwatt_relaxation;

/* `index` counts up to the last outcome's `relaxations`. */
railwatt_error railwatt_controller_get_relaxation(const railwatt_controller* controller, int index,
                                                  railwatt_relaxation* relaxation);

/* The size of a snapshot, which is fixed for each controller; 0 for NULL. */
size_t railwatt_controller_snapshot_size(const railwatt_controller* controller);
/* A snapshot holds the states, the last step's time and the solver's warm start, but no inputs. */
railwatt_error railwatt_controller_save(railwatt_controller* controller, void* snapshot,
                                        size_t size);
/* A controller made in the same way then continues bit for bit. One with other sizes or settings,
 * or of a later version, takes the states and may start cold. States that the snapshot lacks keep
 * their values. Other batteries or converters, or a damaged snapshot, are an error. */
railwatt_error railwatt_controller_restore(railwatt_controller* controller, const void* snapshot,
                                           size_t size);

/* ---- The general QP solver, for a positive semidefinite P:
 *   minimise 1/2 x'Px + q'x  subject to  row_lower <= Ax <= row_upper,  lower <= x <= upper ---- */

typedef struct railwatt_qp railwatt_qp;

/* Compressed sparse columns: column j has the entries from starts[j] up to starts[j + 1], in
 * ascending rows. P has only its upper triangle. A matrix whose starts are NULL is zero. */
typedef struct railwatt_qp_pattern {
  int variables;
  int rows;
  const int* p_starts;
  const int* p_rows;
  const int* a_starts;
  const int* a_rows;
} railwatt_qp_pattern;

/* At creation, NULL means zero for q and no bound for the bounds. In an update it means no change.
 * A bound of 1e20 or more in size is infinite. */
typedef struct railwatt_qp_values {
  const double* p;
  const double* q;
  const double* a;
  const double* row_lower;
  const double* row_upper;
  const double* lower;
  const double* upper;
} railwatt_qp_values;

/* At an optimum Px + q + A'y + z = 0. If the problem is infeasible, y and z prove it; if it is
 * unbounded, x is the direction. The arrays hold until the next call on the solver. */
typedef struct railwatt_qp_solution {
  railwatt_status status;
  int iterations;
  double objective;
  double primal_residual;
  double dual_residual;
  double gap;
  const double* x;
  const double* y; /* a multiplier for each row */
  const double* z; /* a multiplier for each variable's bounds */
} railwatt_qp_solution;

railwatt_error railwatt_qp_create(const railwatt_qp_pattern* pattern,
                                  const railwatt_qp_values* values,
                                  const railwatt_settings* settings, railwatt_qp** qp);
void railwatt_qp_destroy(railwatt_qp* qp);

/* The ordering is kept. New vectors also keep the factor, while the active set holds. */
railwatt_error railwatt_qp_update(railwatt_qp* qp, const railwatt_qp_values* values);
/* The next solve starts here, with zeros for NULL, and not from the last solution. */
railwatt_error railwatt_qp_warm_start(railwatt_qp* qp, const double* x, const double* y);
railwatt_error railwatt_qp_solve(railwatt_qp* qp, railwatt_qp_solution* solution);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif /* RAILWATT_RAILWATT_H */
