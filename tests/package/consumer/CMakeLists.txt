cmake_minimum_required(VERSION 3.25)
project(Consumer LANGUAGES CXX)

if(RETORT_URL)
  include(FetchContent)
  FetchContent_Declare(Retort GIT_REPOSITORY ${RETORT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(Retort)
else()
  find_package(Retort 0.1 REQUIRED)
endif()

add_executable(consumer consumer.cpp)
target_link_libraries(consumer PRIVATE Retort::retort)

add_library(plugin MODULE plugin.cpp)
target_link_libraries(plugin PRIVATE Retort::retort)
add_executable(host host.cpp)
target_link_libraries(host PRIVATE ${CMAKE_DL_LIBS})
