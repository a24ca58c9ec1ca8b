# A project of its own. It uses an installed Brume, or builds the one at BRUME_GIT_URL.
cmake_minimum_required(VERSION 3.20)
project(brume_examples LANGUAGES C)

if(BRUME_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(brume GIT_REPOSITORY ${BRUME_GIT_URL} GIT_TAG HEAD)
  FetchContent_MakeAvailable(brume)
else()
  find_package(Brume REQUIRED)
endif()

add_executable(watch_drop watch_drop.c)
target_link_libraries(watch_drop PRIVATE Brume::brume)
