find_package(CLI11 REQUIRED)

railwatt_library(cli railwatt_io)
target_link_libraries(railwatt_cli PRIVATE CLI11::CLI11 ${CMAKE_DL_LIBS})
target_compile_options(railwatt_cli PRIVATE $<$<CONFIG:Release>:-O1>) # it has no inner loop
set_source_files_properties(command_line.cpp PROPERTIES
                            COMPILE_DEFINITIONS RAILWATT_VERSION="${PROJECT_VERSION}")
include(embed.cmake)

# The tests call the library's entry point too, so main() stays out of the library.
get_target_property(sources railwatt_cli SOURCES)
list(FILTER sources EXCLUDE REGEX "/(main|mpi_world)\\.cpp$")
set_target_properties(railwatt_cli PROPERTIES SOURCES "${sources}")

add_executable(railwatt main.cpp)
railwatt_configure(railwatt)
target_link_libraries(railwatt PRIVATE railwatt_cli)
set_target_properties(railwatt PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(RAILWATT_MPI)
  add_subdirectory(cluster/mpi)
endif()
