# Builds the model once more with a toy kind of asset: its two files, and its entry in the list.

set(list_file ${PROJECT_SOURCE_DIR}/model/grid/kinds.hpp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${list_file})
file(READ ${list_file} kinds)
string(REPLACE "\nnamespace railwatt" "#include \"tests/recipe/heater.hpp\"\n\nnamespace railwatt"
       kinds "${kinds}")
string(REPLACE ">;" ", Heaters>;" kinds "${kinds}")
file(CONFIGURE OUTPUT model/grid/kinds.hpp CONTENT "${kinds}")

file(GLOB_RECURSE model CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/model/*.cpp)
add_executable(test_recipe heater.cpp recipe_test.cpp ../support/main.cpp ${model})
railwatt_configure(test_recipe)
target_include_directories(test_recipe BEFORE PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_compile_options(test_recipe PRIVATE -O0)
target_link_libraries(test_recipe PRIVATE doctest::doctest railwatt_engine fmt::fmt)
add_test(NAME recipe COMMAND test_recipe)
