# MPI stays in a module that the program loads only under mpirun, so that it starts as quickly
# without, and runs where MPI is not installed.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
include(GNUInstallDirs)

add_library(railwatt_mpi MODULE mpi_world.cpp)
railwatt_configure(railwatt_mpi)
target_link_libraries(railwatt_mpi PRIVATE MPI::MPI_CXX)
set_target_properties(railwatt_mpi PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
install(TARGETS railwatt_mpi DESTINATION ${CMAKE_INSTALL_LIBDIR}/railwatt)

add_dependencies(railwatt railwatt_mpi)
file(RELATIVE_PATH lib_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(railwatt PROPERTIES BUILD_RPATH ${PROJECT_BINARY_DIR}
                      INSTALL_RPATH $ORIGIN/${lib_from_bin}/railwatt)
