railwatt_library(synthesis)
