find_package(GTest REQUIRED)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *_test.cpp support/*.cpp)
add_executable(xsdlift_tests ${test_sources})
set_target_properties(xsdlift_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 7)
target_compile_options(xsdlift_tests PRIVATE -O0)
target_include_directories(xsdlift_tests PRIVATE .)
target_compile_definitions(xsdlift_tests PRIVATE
  XSDLIFT_SOURCE="${PROJECT_SOURCE_DIR}" XSDLIFT_BUILD="${PROJECT_BINARY_DIR}")
target_link_libraries(xsdlift_tests PRIVATE xsdlift_stores GTest::gtest_main GTest::gmock)
add_dependencies(xsdlift_tests xsdlift manual)
add_test(NAME xsdlift_tests COMMAND xsdlift_tests)
