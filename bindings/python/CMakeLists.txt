find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(railwatt_python NB_SUPPRESS_WARNINGS module.cpp case.cpp qp.cpp)
railwatt_configure(railwatt_python)
target_link_libraries(railwatt_python PRIVATE railwatt_io)
set_target_properties(railwatt_python PROPERTIES OUTPUT_NAME _native EXCLUDE_FROM_ALL ON)

if(SKBUILD)
  install(TARGETS railwatt_python DESTINATION railwatt)
  install(TARGETS railwatt DESTINATION ${SKBUILD_SCRIPTS_DIR})
endif()
