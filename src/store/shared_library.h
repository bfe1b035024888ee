// A library that is loaded on first use, so that the program starts quickly, and also where the library is missing.
#pragma once

#include <string>

namespace xsdlift::store {

// It stays loaded until the program ends.
class SharedLibrary {
 public:
  // Throws, with the name of the Debian package, if it cannot be loaded.
  SharedLibrary(const char* file, const char* package);

  template <class Function>
  Function function(const char* name) const {
    return reinterpret_cast<Function>(address_of(name));
  }

 private:
  void* address_of(const char* name) const;

  const char* file_;
  void* handle_;
};

// A member of a struct that has a SharedLibrary called `library`.
#define XSDLIFT_FUNCTION(member, name) \
  decltype(&(name)) member = library.function<decltype(&(name))>(#name)  // NOLINT(bugprone-macro-parentheses)

}  // namespace xsdlift::store
