#include "support/scratch.h"

namespace xsdlift {
namespace {

class Units : public Scratch {
 protected:
  void put_source(const std::string& name, const std::string& hidden, const std::string& exported = "") const {
    put(name, "namespace xsdlift {\nnamespace {\n" + hidden + "\n}  // namespace\n" + exported + "\n}\n");
  }

  std::string units_of(const std::string& sources, int most = 0) const {
    put("units.cmake", "include(" XSDLIFT_SOURCE "/cmake/units.cmake)\nunits_of(\"" + sources + "\" " +
                           std::to_string(most) + " units)\nmessage(\"${units}\")\n");
    return std::string(trim(sh("cmake -P units.cmake").err));
  }
};

TEST_F(Units, FilesWhosePrivateNamesClashAreCompiledApart) {
  const std::vector<std::string> declarations = {
      "int twin(int a) { return a; }",
      "constexpr std::array<int, 2> twin = {1, 2};",
      "const char* twin() {\n  return \"\";\n}",
      "struct twin {\n  int a;\n};",
      "class twin final : public Base {};",
      "using twin = std::map<int, int>;",
      "enum class twin { kOne };",
      "template <class T>\nstd::vector<T>& twin(T& a);",
      "[[nodiscard]] bool twin();",
  };
  put_source("src/first.cpp", "void twin() {}");

  for (const std::string& declaration : declarations) {
    put_source("src/second.cpp", declaration);
    EXPECT_EQ(units_of("src/first.cpp;src/second.cpp"), "src_1;src_2") << declaration;
  }
}

TEST_F(Units, OtherFilesOfAFolderShareAUnit) {
  put_source("a/first.cpp", "void one() {\n  int local = 0;\n}", "void overloaded(int);");
  put_source("a/second.cpp", "void two() {\n  int local = 0;\n}", "void overloaded(char);");
  put_source("b/third.cpp", "void three();");

  EXPECT_EQ(units_of("a/first.cpp;a/second.cpp;b/third.cpp"), "a_1;a_1;b_1");
  EXPECT_EQ(units_of("a/first.cpp;b/third.cpp;a/second.cpp", 2), "files_1;files_1;files_2");
}

}  // namespace
}  // namespace xsdlift
