find_package(doctest REQUIRED)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support OBJECT ${support})
railwatt_configure(test_support)
target_link_libraries(test_support PUBLIC doctest::doctest railwatt_model)
target_compile_definitions(test_support PRIVATE RAILWATT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# One program for each folder: tests/<name> tests the library railwatt_<name>.
foreach(name linalg engine model synthesis io cli bindings)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  if(sources AND TARGET railwatt_${name})
    add_executable(test_${name} ${sources})
    railwatt_configure(test_${name})
    target_compile_options(test_${name} PRIVATE -O0) # compiling them takes longer than running
    target_link_libraries(test_${name} PRIVATE test_support railwatt_${name})
    add_test(NAME ${name} COMMAND test_${name})
  endif()
endforeach()

if(NOT RAILWATT_SANITIZE) # it would only repeat what the model's tests cover there
  add_subdirectory(recipe)
endif()
if(TARGET railwatt_io)
  add_subdirectory(fuzz)
endif()
