cmake_minimum_required(VERSION 3.25)
project(railwatt VERSION 0.2.0 LANGUAGES C CXX
        DESCRIPTION "Intraday energy management for 16.7 Hz railway power grids")

include(CMakeDependentOption)
include(GNUInstallDirs)
string(COMPARE NOTEQUAL "${PROJECT_SOURCE_DIR}" "${CMAKE_SOURCE_DIR}" is_subproject)
option(RAILWATT_CORE_ONLY "Only the solver, the model and the C API: no files, OpenMP or MPI"
       ${is_subproject})
cmake_dependent_option(RAILWATT_OPENMP "Update the areas in threads" ON "NOT RAILWATT_CORE_ONLY" OFF)
cmake_dependent_option(RAILWATT_MPI "Run the areas in several processes" OFF "NOT RAILWATT_CORE_ONLY" OFF)
cmake_dependent_option(RAILWATT_PYTHON "Build the Python module" OFF "NOT RAILWATT_CORE_ONLY" OFF)
option(RAILWATT_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(RAILWATT_WERROR "Treat warnings as errors" OFF)
option(RAILWATT_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(Targets)

find_package(CHOLMOD REQUIRED)
find_package(fmt REQUIRED)

# Each folder depends only on those before it.
add_subdirectory(linalg)
add_subdirectory(engine)
add_subdirectory(model)
if(NOT RAILWATT_CORE_ONLY)
  add_subdirectory(synthesis)
  add_subdirectory(io)
  add_subdirectory(cli)
endif()
add_subdirectory(bindings)

if(NOT SKBUILD) # bindings/python fills the wheel
  include(Install)
endif()

if(RAILWATT_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(tests/packaging)
  if(NOT RAILWATT_CORE_ONLY)
    add_subdirectory(bench)
  endif()
endif()
