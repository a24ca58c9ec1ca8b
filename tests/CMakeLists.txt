pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

add_library(lone_tile STATIC unit/lone_tile.c)
target_link_libraries(lone_tile PUBLIC brume_arithmetic PkgConfig::CMOCKA)

file(GLOB unit_tests CONFIGURE_DEPENDS unit/test_*.c)
foreach(source ${unit_tests})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE lone_tile)
  add_test(NAME ${name} COMMAND ${name})
endforeach()

# The system tests run the program as a user does.
file(GLOB system_tests CONFIGURE_DEPENDS system/test_*.py)
foreach(source ${system_tests})
  get_filename_component(name ${source} NAME_WE)
  add_test(NAME ${name} COMMAND ${Python3_EXECUTABLE} -B -m pytest -q -p no:cacheprovider -n auto --maxprocesses 8 ${source}
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES TIMEOUT 3600 ENVIRONMENT
    "BRUME=$<TARGET_FILE:brume>;MPIEXEC=${MPIEXEC_EXECUTABLE};BRUME_SANITIZED=$<BOOL:${BRUME_SANITIZE}>")
endforeach()
