# Programs that see only librailwatt. Here they get the project's warnings and checks; the script
# `run` builds the examples again as a user would.

add_executable(example_c ${PROJECT_SOURCE_DIR}/examples/c/dispatch.c)
add_executable(example_cpp ${PROJECT_SOURCE_DIR}/examples/cpp/split.cpp)
add_executable(footprint footprint.cpp ../bindings/device.cpp ../bindings/heap.cpp)
foreach(program example_c example_cpp footprint)
  railwatt_configure(${program})
  target_link_libraries(${program} PRIVATE railwatt::railwatt)
endforeach()
set_target_properties(example_c PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
