# A project of its own, as it needs a StarPU that was built for SimGrid.
cmake_minimum_required(VERSION 3.20)
project(replay LANGUAGES C)
option(BRUME_WERROR "Treat warnings as errors" OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(PkgConfig REQUIRED)
pkg_search_module(STARPU REQUIRED IMPORTED_TARGET starpu-1.4 starpu-1.3)
add_executable(replay replay.c)
target_compile_options(replay PRIVATE -O2 -Wall -Wextra $<$<BOOL:${BRUME_WERROR}>:-Werror>)
target_link_libraries(replay PRIVATE PkgConfig::STARPU)
