find_package(absl REQUIRED)
find_package(tomlplusplus REQUIRED)

railwatt_library(io railwatt_model)
target_link_libraries(railwatt_io PRIVATE absl::time tomlplusplus::tomlplusplus)

find_package(nlohmann_json REQUIRED)
target_link_libraries(railwatt_io PUBLIC nlohmann_json::nlohmann_json)

find_package(ZLIB REQUIRED)
target_link_libraries(railwatt_io PRIVATE ZLIB::ZLIB)

find_package(pugixml REQUIRED)
target_link_libraries(railwatt_io PRIVATE pugixml::pugixml)

find_package(PkgConfig REQUIRED)
pkg_check_modules(GTFS REQUIRED IMPORTED_TARGET libzip re2)
target_link_libraries(railwatt_io PUBLIC railwatt_synthesis PRIVATE PkgConfig::GTFS)
