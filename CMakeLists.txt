cmake_minimum_required(VERSION 3.22)
project(xsdlift VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Compare XML schemas and migrate stored documents across the change")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2")

option(BUILD_TESTING "Build the tests" ON)
option(XSDLIFT_WERROR "Treat compiler warnings as errors" OFF)

include(GNUInstallDirs)
find_package(LibXml2 REQUIRED)
find_package(LibXslt REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Threads REQUIRED)
# Debian's CMake package for libzip also demands its command-line tools.
find_path(ZIP_INCLUDE_DIR zip.h REQUIRED)
find_library(ZIP_LIBRARY zip REQUIRED)
find_path(DTL_INCLUDE_DIR dtl/dtl.hpp REQUIRED)

# Aggregates are often initialised in part, on purpose.
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers $<$<BOOL:${XSDLIFT_WERROR}>:-Werror>)

file(GLOB_RECURSE embedded CONFIGURE_DEPENDS schemas/* xslt/* src/report/assets/*)
add_custom_command(OUTPUT embedded_files.cpp
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DOUTPUT=${PROJECT_BINARY_DIR}/embedded_files.cpp
          -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
  DEPENDS ${embedded} cmake/embed.cmake VERBATIM)

set(common_headers <algorithm> <deque> <filesystem> <functional> <map> <memory> <optional> <set> <span> <string>
  <unordered_map> <vector> <fmt/format.h>)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS src/*.cpp)
add_library(xsdlift_core STATIC ${core_sources} embedded_files.cpp)
target_include_directories(xsdlift_core PUBLIC src)
target_include_directories(xsdlift_core SYSTEM PUBLIC ${DTL_INCLUDE_DIR} ${ZIP_INCLUDE_DIR})
target_compile_definitions(xsdlift_core PUBLIC XSDLIFT_VERSION="${PROJECT_VERSION}")
target_link_libraries(xsdlift_core PUBLIC LibXml2::LibXml2 LibXslt::LibXslt LibXslt::LibExslt ICU::uc fmt::fmt
  nlohmann_json::nlohmann_json Threads::Threads ${ZIP_LIBRARY})
target_precompile_headers(xsdlift_core PRIVATE ${common_headers})

file(GLOB command_sources CONFIGURE_DEPENDS tools/xsdlift/*.cpp)
add_executable(xsdlift ${command_sources})
target_link_libraries(xsdlift PRIVATE xsdlift_core CLI11::CLI11)
target_precompile_headers(xsdlift REUSE_FROM xsdlift_core)

install(TARGETS xsdlift)
install(DIRECTORY schemas xslt DESTINATION ${CMAKE_INSTALL_DATADIR}/xsdlift)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
