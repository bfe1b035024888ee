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
option(XSDLIFT_FUZZ "Build the libFuzzer targets; needs clang" OFF)
set(XSDLIFT_APART "" CACHE STRING "Folders whose files compile one by one, such as prove;diff: quicker after an edit")
set(XSDLIFT_SANITIZE "" CACHE STRING "For -fsanitize, such as address,undefined or thread")

find_package(LibXml2 REQUIRED)
find_package(ZLIB REQUIRED)
find_path(DTL_INCLUDE_DIR dtl/dtl.hpp REQUIRED)
# Debian's CMake package for libzip also demands its command-line tools.
find_path(ZIP_INCLUDE_DIR zip.h REQUIRED)
find_library(ZIP_LIBRARY zip REQUIRED)

# Aggregates are often initialised in part, on purpose.
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers $<$<BOOL:${XSDLIFT_WERROR}>:-Werror>)
if(XSDLIFT_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-Og -g1 -D_GLIBCXX_ASSERTIONS")
  # The vptr check needs a free descriptor, so it raises a false alarm in the test that runs out of them.
  add_compile_options(-fsanitize=${XSDLIFT_SANITIZE} -fno-sanitize=vptr -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${XSDLIFT_SANITIZE})
endif()

# The files of one folder compile together, since the standard library's templates are most of the compiler's work.
function(add_folders target root)
  foreach(folder IN LISTS ARGN)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${root}/${folder}/*.cpp)
    target_sources(${target} PRIVATE ${sources})
    if(folder IN_LIST XSDLIFT_APART)
      continue()
    endif()
    foreach(source IN LISTS sources)
      cmake_path(GET source PARENT_PATH parent)
      cmake_path(RELATIVE_PATH parent BASE_DIRECTORY ${root})
      string(MAKE_C_IDENTIFIER ${parent} group)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()

file(GLOB_RECURSE embedded CONFIGURE_DEPENDS schemas/* xslt/* src/report/assets/* src/transform/*.java src/derive/*.xsl)
add_custom_command(OUTPUT embedded_files.cpp
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DOUTPUT=${PROJECT_BINARY_DIR}/embedded_files.cpp
          -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
  DEPENDS ${embedded} cmake/embed.cmake VERBATIM)

add_custom_command(OUTPUT unicode_sets.cpp COMMAND xsdlift_unicode_table > unicode_sets.cpp DEPENDS xsdlift_unicode_table)

# Everything about schemas. It needs no disk, thread, signal or database.
add_library(xsdlift_core STATIC embedded_files.cpp unicode_sets.cpp)
add_folders(xsdlift_core ${PROJECT_SOURCE_DIR}/src
  base xml extract schema language xpath datatypes validate index splice sample lint schema_set prove changes ddf wsdl diff lint_run report)
target_include_directories(xsdlift_core PUBLIC src)
target_include_directories(xsdlift_core SYSTEM PUBLIC ${DTL_INCLUDE_DIR} ${ZIP_INCLUDE_DIR})
target_compile_definitions(xsdlift_core PUBLIC XSDLIFT_VERSION="${PROJECT_VERSION}")
target_link_libraries(xsdlift_core PUBLIC LibXml2::LibXml2 ${ZIP_LIBRARY} ZLIB::ZLIB)

# What the page in a browser does with the core. Other builds have it for the linter.
add_library(xsdlift_page OBJECT EXCLUDE_FROM_ALL)
add_folders(xsdlift_page ${PROJECT_SOURCE_DIR}/tools page)
target_link_libraries(xsdlift_page PUBLIC xsdlift_core)
if(EMSCRIPTEN)
  include(cmake/page.cmake)
  return()
endif()

include(GNUInstallDirs)
find_package(LibXslt REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Threads REQUIRED)
find_package(LibArchive REQUIRED)
find_package(SQLite3 REQUIRED)
# These three are loaded when a store needs them, so only their headers are used here.
find_path(LIBPQ_INCLUDE_DIR libpq-fe.h PATH_SUFFIXES postgresql REQUIRED)
find_path(MARIADB_INCLUDE_DIR mysql.h PATH_SUFFIXES mariadb REQUIRED)
find_path(CURL_INCLUDE_DIR curl/curl.h REQUIRED)
find_path(TOML_INCLUDE_DIR toml++/toml.h REQUIRED)
find_path(NETTLE_INCLUDE_DIR nettle/sha2.h REQUIRED)
find_library(NETTLE_LIBRARY nettle REQUIRED)
find_library(MIMALLOC_LIBRARY mimalloc)

add_executable(xsdlift_unicode_table tools/unicode_table.cpp)
target_link_libraries(xsdlift_unicode_table PRIVATE ICU::uc)
target_include_directories(xsdlift_core SYSTEM PUBLIC ${ICU_INCLUDE_DIRS})
target_link_libraries(xsdlift_core PUBLIC fmt::fmt nlohmann_json::nlohmann_json)

# One document through a migration.
add_library(xsdlift_migrate STATIC)
add_folders(xsdlift_migrate ${PROJECT_SOURCE_DIR}/src posix transform account migrate audit derive)
target_link_libraries(xsdlift_migrate PUBLIC xsdlift_core Threads::Threads LibXslt::LibXslt LibXslt::LibExslt)

# Many documents, where they are stored.
add_library(xsdlift_stores STATIC)
add_folders(xsdlift_stores ${PROJECT_SOURCE_DIR}/src store batch git)
target_include_directories(xsdlift_stores SYSTEM PRIVATE
  ${LIBPQ_INCLUDE_DIR} ${MARIADB_INCLUDE_DIR} ${CURL_INCLUDE_DIR} ${NETTLE_INCLUDE_DIR})
target_link_libraries(xsdlift_stores PUBLIC xsdlift_migrate LibArchive::LibArchive SQLite::SQLite3
  ${NETTLE_LIBRARY} ${CMAKE_DL_LIBS})

add_executable(xsdlift)
add_folders(xsdlift ${PROJECT_SOURCE_DIR}/tools xsdlift)
# Batch runs spend much of their time in malloc. A sanitizer brings its own.
if(MIMALLOC_LIBRARY AND NOT XSDLIFT_SANITIZE)
  set(allocator -Wl,--push-state,--no-as-needed ${MIMALLOC_LIBRARY} -Wl,--pop-state)
  target_compile_definitions(xsdlift PRIVATE XSDLIFT_MIMALLOC)
endif()
target_include_directories(xsdlift SYSTEM PRIVATE ${TOML_INCLUDE_DIR})
target_link_libraries(xsdlift PRIVATE ${allocator} xsdlift_stores CLI11::CLI11)

include(cmake/package.cmake)

add_executable(xsdlift_ceiling EXCLUDE_FROM_ALL tools/benchmarks/ceiling.cpp)
target_link_libraries(xsdlift_ceiling PRIVATE ${allocator} LibXml2::LibXml2 Threads::Threads)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
if(XSDLIFT_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
