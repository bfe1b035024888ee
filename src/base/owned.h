// An owning pointer to an object of a C library.
#pragma once

#include <memory>

namespace xsdlift::inline base {

template <auto Free>
struct FreeWith {
  template <class T>
  void operator()(T* object) const {
    Free(object);
  }
};
template <class T, auto Free>
using Owned = std::unique_ptr<T, FreeWith<Free>>;

}  // namespace xsdlift::inline base
