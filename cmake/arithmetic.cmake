# The target brume_arithmetic, which knows nothing of StarPU, MPI or files.

# A stencil kernel, which DEFINE_KERNEL marks, is compiled once for each geometry.
file(GLOB_RECURSE arithmetic CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} src/grid/*.c src/compute/*.c
  src/codelets/*.c)
foreach(source ${arithmetic})
  file(STRINGS ${source} definitions REGEX "^DEFINE_(KERNEL|VARIANT)" LIMIT_COUNT 1)
  if(definitions)
    list(APPEND stencil_kernels ${source})
  endif()
endforeach()
list(REMOVE_ITEM arithmetic ${stencil_kernels})
set(geometries 2d 3d axi)
set(definitions_2d DIMS=2)
set(definitions_3d DIMS=3)
set(definitions_axi DIMS=2 AXISYMMETRIC=1)
foreach(geometry ${geometries})
  list(TRANSFORM stencil_kernels PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE kernels_${geometry})
endforeach()
# The paper's scheme has no axisymmetry.
list(FILTER kernels_axi EXCLUDE REGEX "/(paper_|mthinc_|aslam|reinitialisation)[a-z_]*[.]c$")

function(add_arithmetic name kind architecture)
  add_library(${name} ${kind} ${arithmetic})
  target_link_libraries(${name} PUBLIC brume_settings PkgConfig::FFTW PkgConfig::MUPARSER)
  target_compile_options(${name} PRIVATE $<$<BOOL:${architecture}>:-march=${architecture}>)
  foreach(geometry ${geometries})
    set(part ${name}_${geometry})
    add_library(${part} OBJECT ${kernels_${geometry}})
    target_compile_definitions(${part} PRIVATE ${definitions_${geometry}})
    target_compile_options(${part} PRIVATE $<$<BOOL:${architecture}>:-march=${architecture}>)
    target_link_libraries(${part} PRIVATE brume_settings)
    if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
      target_precompile_headers(${part} PRIVATE <immintrin.h>) # to parse it takes as long as to compile a kernel
    endif()
    target_sources(${name} PRIVATE $<TARGET_OBJECTS:${part}>)
  endforeach()
endfunction()

if(NOT BRUME_PORTABLE)
  add_arithmetic(brume_arithmetic STATIC "${BRUME_ARCH}")
  return()
endif()
if(BRUME_CUDA OR BRUME_CUDA_STANDIN)
  message(FATAL_ERROR "BRUME_PORTABLE is for builds without CUDA. Set BRUME_ARCH instead.")
endif()

# One shared library for each level of x86-64. From glibc 2.33 on, the loader takes the best that the processor runs.
add_arithmetic(brume_arithmetic SHARED x86-64)
install(TARGETS brume_arithmetic LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/brume)
foreach(level x86-64-v3 x86-64-v4)
  add_arithmetic(brume_arithmetic_${level} SHARED ${level})
  set_target_properties(brume_arithmetic_${level} PROPERTIES
    OUTPUT_NAME brume_arithmetic LIBRARY_OUTPUT_DIRECTORY glibc-hwcaps/${level})
  add_dependencies(brume_arithmetic brume_arithmetic_${level})
  install(TARGETS brume_arithmetic_${level} LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/brume/glibc-hwcaps/${level})
endforeach()
