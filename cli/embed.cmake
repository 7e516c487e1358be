# Turns text files into the table behind cli/embedded.hpp.

# Appends the files' entries to the variable `table`, and has a change to one of them reconfigure.
function(railwatt_embed table group)
  foreach(file IN LISTS ARGN)
    cmake_path(GET file FILENAME name)
    file(READ ${file} text)
    string(APPEND ${table} "{\"${group}/${name}\", R\"embedded(${text})embedded\"},\n")
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  set(${table} "${${table}}" PARENT_SCOPE)
endfunction()

find_file(RAILWATT_CHART_JS chart.min.js PATHS /usr/share/javascript/chart.js REQUIRED
          DOC "Chart.js 3, from the Debian package libjs-chart.js")
file(GLOB page CONFIGURE_DEPENDS report/page/*)
file(GLOB starter CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/data/three-areas/*.toml
     ${PROJECT_SOURCE_DIR}/data/three-areas/*.csv)

set(embedded_table "")
railwatt_embed(embedded_table page ${page} ${RAILWATT_CHART_JS})
railwatt_embed(embedded_table starter ${starter})
configure_file(embedded.cpp.in embedded.cpp @ONLY)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp PROPERTIES
                            COMPILE_OPTIONS "-Wno-overlength-strings;-Wno-trigraphs")
target_sources(railwatt_cli PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
