# The host stand-in. Its runtime has the real one's name and symbol version, and the program finds it first.
find_package(Boost REQUIRED COMPONENTS context)
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
set(CMAKE_CXX_STANDARD 20)
add_compile_options(-Wall -Wextra $<$<BOOL:${BRUME_WERROR}>:-Werror>)

set(runtime_name libcudart.so.${CUDAToolkit_VERSION_MAJOR})
file(CONFIGURE OUTPUT cudart.map CONTENT "${runtime_name} { global: *; };\n")
add_library(standin_cudart SHARED devices.cpp memory.cpp streams.cpp threads.cpp)
set_target_properties(standin_cudart PROPERTIES OUTPUT_NAME cudart SOVERSION ${CUDAToolkit_VERSION_MAJOR})
target_include_directories(standin_cudart SYSTEM PUBLIC ${CUDAToolkit_INCLUDE_DIRS})
target_link_libraries(standin_cudart PRIVATE Boost::context)
target_link_options(standin_cudart PRIVATE LINKER:--version-script=${CMAKE_CURRENT_BINARY_DIR}/cudart.map)

add_library(standin_cufft SHARED cufft.cpp)
target_link_libraries(standin_cufft PUBLIC standin_cudart PRIVATE PkgConfig::FFTW)

add_library(standin_cublas SHARED cublas.cpp)
target_link_libraries(standin_cublas PUBLIC standin_cudart)

add_library(standin_faults MODULE faults.c)
target_link_libraries(standin_faults PRIVATE brume_settings PkgConfig::STARPU standin_cudart)
set_target_properties(standin_faults PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_executable(test_refusals test_refusals.cpp)
target_link_libraries(test_refusals PRIVATE standin_cufft PkgConfig::CMOCKA)
set_target_properties(test_refusals PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
