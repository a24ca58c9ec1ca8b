cmake_minimum_required(VERSION 3.20)
project(brume VERSION 0.1.0 LANGUAGES C)

option(BRUME_WERROR "Treat warnings as errors" OFF)
option(BRUME_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(BRUME_TESTS "Build the tests, which need cmocka and pytest" OFF)
option(BRUME_CUDA "Build the CUDA variants; this needs a StarPU with CUDA" OFF)
option(BRUME_CUDA_STANDIN "Build them for the host stand-in of the tests, instead of a GPU" OFF)
set(BRUME_ARCH native CACHE STRING "The value of -march; empty for the compiler's default")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

if(BRUME_CUDA_STANDIN)
  enable_language(CXX)
elseif(BRUME_CUDA)
  set(CMAKE_CUDA_ARCHITECTURES 75-real 80-real 90 CACHE STRING "The GPUs to compile for")
  set(CMAKE_CUDA_RUNTIME_LIBRARY Shared) # the one that StarPU uses
  enable_language(CUDA)
endif()

include(cmake/libraries.cmake)

add_library(brume_settings INTERFACE)
target_include_directories(brume_settings INTERFACE src)
target_compile_definitions(brume_settings INTERFACE _GNU_SOURCE BRUME_VERSION="${PROJECT_VERSION}"
  $<$<BOOL:${BRUME_HAS_LIBMVEC}>:BRUME_HAS_LIBMVEC>)
# Never -ffast-math: the same bits on any ranks and workers depend on the order of operations.
target_compile_options(brume_settings INTERFACE -Wall -Wextra -Wno-psabi -fno-math-errno -fno-trapping-math
  $<$<BOOL:${BRUME_WERROR}>:-Werror> $<$<BOOL:${BRUME_ARCH}>:-march=${BRUME_ARCH}>)
target_link_libraries(brume_settings INTERFACE $<$<BOOL:${BRUME_HAS_LIBMVEC}>:mvec> m)
if(BRUME_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(brume_settings INTERFACE ${sanitizers} -fno-omit-frame-pointer)
  target_link_options(brume_settings INTERFACE ${sanitizers})
endif()

# The arithmetic knows nothing of StarPU, MPI or files. A stencil kernel is compiled once for 2D and once for 3D.
set(stencil_kernels advect geometry heat interface_vapor level_set mass_flux measure poisson poisson_couple predict
  project sharp_scalar)
list(TRANSFORM stencil_kernels REPLACE "(.+)" "src/codelets/\\1.c")
foreach(dims 2 3)
  add_library(brume_kernels_${dims}d OBJECT ${stencil_kernels})
  target_compile_definitions(brume_kernels_${dims}d PRIVATE DIMS=${dims})
  target_link_libraries(brume_kernels_${dims}d PRIVATE brume_settings)
endforeach()
file(GLOB arithmetic CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} src/grid/*.c src/codelets/*.c)
list(REMOVE_ITEM arithmetic ${stencil_kernels})
add_library(brume_arithmetic STATIC ${arithmetic} $<TARGET_OBJECTS:brume_kernels_2d> $<TARGET_OBJECTS:brume_kernels_3d>)
target_link_libraries(brume_arithmetic PUBLIC brume_settings PkgConfig::FFTW PkgConfig::MUPARSER)

if(BRUME_CUDA OR BRUME_CUDA_STANDIN)
  add_subdirectory(src/codelets/cuda)
endif()

file(GLOB tasks CONFIGURE_DEPENDS src/tasks/*.c)
add_library(brume_tasks STATIC ${tasks})
target_link_libraries(brume_tasks PUBLIC brume_arithmetic PkgConfig::STARPU hypre MPI::MPI_C)

# `brume bench` carries its default case with it.
set(bench_case ${PROJECT_SOURCE_DIR}/cases/rising_bubble_3d.yaml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${bench_case})
file(READ ${bench_case} bench_case_bytes HEX)
string(REGEX REPLACE "(..)" "0x\\1," bench_case_bytes ${bench_case_bytes})
file(CONFIGURE OUTPUT generated/bench_case.h CONTENT "static const char bench_case_text[] = {${bench_case_bytes}};\n")

file(GLOB_RECURSE driver CONFIGURE_DEPENDS src/driver/*.c)
add_executable(brume ${driver})
target_include_directories(brume PRIVATE ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(brume PRIVATE brume_tasks HDF5::HDF5 PkgConfig::YAML PkgConfig::HWLOC)

if(BRUME_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
