file(GLOB sources CONFIGURE_DEPENDS c/*.cpp)
add_library(railwatt_bindings STATIC ${sources})
railwatt_configure(railwatt_bindings)
target_include_directories(railwatt_bindings PUBLIC include)
target_link_libraries(railwatt_bindings PUBLIC railwatt_model)
set_source_files_properties(c/boundary.cpp PROPERTIES
                            COMPILE_DEFINITIONS RAILWATT_VERSION="${PROJECT_VERSION}")

# librailwatt, shared and static. Neither passes an internal header or a C++ flag to its users.
add_library(railwatt_shared SHARED $<TARGET_OBJECTS:railwatt_bindings>)
target_link_libraries(railwatt_shared PRIVATE railwatt_model)
target_link_options(railwatt_shared PRIVATE LINKER:--as-needed LINKER:--gc-sections
                    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/c/exports.map)
# SOVERSION counts changes of the binary interface, such as a new field in a public struct.
set_target_properties(railwatt_shared PROPERTIES EXPORT_NAME railwatt VERSION ${PROJECT_VERSION}
                      SOVERSION 0)
add_library(railwatt::railwatt ALIAS railwatt_shared)

add_library(railwatt_static STATIC $<TARGET_OBJECTS:railwatt_bindings>
            $<TARGET_OBJECTS:railwatt_model> $<TARGET_OBJECTS:railwatt_engine>
            $<TARGET_OBJECTS:railwatt_linalg>)
target_link_libraries(railwatt_static INTERFACE -lcholmod -lfmt -lstdc++ -lm)
if(RAILWATT_OPENMP)
  target_link_libraries(railwatt_static INTERFACE -fopenmp)
endif()
set_target_properties(railwatt_static PROPERTIES EXPORT_NAME static)
add_library(railwatt::static ALIAS railwatt_static)

foreach(library railwatt_shared railwatt_static)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME railwatt LINKER_LANGUAGE CXX)
  target_include_directories(${library} INTERFACE
                             $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
endforeach()

if(RAILWATT_PYTHON)
  add_subdirectory(python)
endif()
